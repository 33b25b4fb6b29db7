package hps.internal.input.format;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds a grid in a file that holds floats and nothing else. */
final class RawGrids {
  private static final int RECORD_MARKERS = 8;
  private static final int TRACE_HEADER = 240;

  private RawGrids() {}

  static SampleLayout storage(InputFile file, GridSpec spec, SampleType type) {
    String format = type.name().toLowerCase(Locale.ROOT);
    if (!spec.hasShape()) {
      throw file.refuse(
          ("is read as raw %s, which does not record its shape. Give shape: [nx, ny], with"
                  + " nx * ny = %s.")
              .formatted(format, file.size() / type.bytes()));
    }
    SampleLayout storage =
        new SampleLayout(type, spec.bigEndian(), 0, 0, spec.nx(), spec.ny(), spec.xFastest());
    BigInteger needed =
        BigInteger.valueOf(spec.samples()).multiply(BigInteger.valueOf(type.bytes()));
    if (!needed.equals(BigInteger.valueOf(file.size()))) {
      String found = "has %s bytes (%s values)".formatted(file.size(), file.size() / type.bytes());
      String wanted =
          "%s of %s needs %s (%s values)".formatted(spec.shape(), format, needed, spec.samples());
      throw file.refuse(
          found + ", but " + wanted + ". " + likelyCause(file, storage, spec.samples()));
    }
    return storage;
  }

  private static String likelyCause(InputFile file, SampleLayout storage, long samples) {
    Optional<String> foreign = FileSignatures.explain(file);
    if (foreign.isPresent()) {
      return "It " + foreign.get();
    } else if (SegyGrids.looksLikeSegy(file)) {
      return "It looks like SEG-Y: give format: segy.";
    }
    long size = file.size();
    int bytes = storage.type().bytes();
    long perSample = size % samples == 0 ? size / samples : 0;
    if (perSample == Float.BYTES || perSample == Double.BYTES) {
      return "The size fits format: float" + 8 * perSample + ".";
    }
    long excess = size / bytes < samples ? -1 : size - samples * bytes;
    if (excess == RECORD_MARKERS || excess == (long) RECORD_MARKERS * storage.lines()) {
      return "The excess fits Fortran's record markers: write it with access='stream'.";
    } else if (excess == (long) TRACE_HEADER * storage.lines()) {
      return "The excess fits the trace headers of Seismic Unix: remove them with sustrip.";
    }
    long values = size % bytes == 0 ? size / bytes : 0;
    List<String> shapes = new ArrayList<>();
    if (values > 0 && values % storage.ny() == 0) {
      shapes.add("[" + values / storage.ny() + ", " + storage.ny() + "]");
    }
    if (values > 0 && values % storage.nx() == 0) {
      shapes.add("[" + storage.nx() + ", " + values / storage.nx() + "]");
    }
    if (values == (storage.nx() + 1L) * (storage.ny() + 1L)) {
      shapes.add("[" + (storage.nx() + 1L) + ", " + (storage.ny() + 1L) + "]");
    }
    if (!shapes.isEmpty()) {
      return "The size fits the shape " + String.join(" or ", shapes) + ".";
    }
    return excess < 0
        ? "Check the shape, and whether the file was cut short."
        : "Check the shape, and whether the file has a header.";
  }
}
