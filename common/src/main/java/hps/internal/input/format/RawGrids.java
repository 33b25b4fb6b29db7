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
          "is read as raw %s, which does not record its shape. Give %s, with nx * ny%s = %s."
              .formatted(
                  format,
                  spec.shapeKey(),
                  spec.dimension() == 2 ? "" : " * nz",
                  file.size() / type.bytes()));
    }
    SampleLayout storage =
        new SampleLayout(
            type, spec.bigEndian(), 0, 0, SampleLayout.order(spec.counts(), spec.xFastest()));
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
    long values = size % bytes == 0 ? size / bytes : 0;
    List<String> shapes = new ArrayList<>();
    List<Long> shape = storage.shape().stream().map(Long::valueOf).toList();
    for (int axis = 0; axis < shape.size(); axis++) {
      long others = samples / shape.get(axis);
      if (values > 0 && values % others == 0) {
        List<Long> fitting = new ArrayList<>(shape);
        fitting.set(axis, values / others);
        shapes.add(fitting.toString());
      }
    }
    List<Long> nodes = shape.stream().map(cells -> cells + 1).toList();
    if (values == nodes.stream().reduce(1L, (a, b) -> a * b)) {
      shapes.add(nodes.toString());
    }
    // A line that is a little longer than stated gives the same excess as these.
    String otherwise =
        shapes.isEmpty()
            ? ""
            : " The size also fits the shape " + String.join(" or ", shapes) + ".";
    if (excess == RECORD_MARKERS || excess == RECORD_MARKERS * storage.lines()) {
      return "The excess fits Fortran's record markers: write it with access='stream'." + otherwise;
    } else if (excess == TRACE_HEADER * storage.lines()) {
      return "The excess fits the trace headers of Seismic Unix: remove them with sustrip."
          + otherwise;
    }
    if (!shapes.isEmpty()) {
      return "The size fits the shape "
          + String.join(" or ", shapes)
          + (shape.size() == 2 && values % samples == 0
              ? ", or a cube, which needs domain.z."
              : ".");
    }
    return excess < 0
        ? "Check the shape, and whether the file was cut short."
        : "Check the shape, and whether the file has a header.";
  }
}
