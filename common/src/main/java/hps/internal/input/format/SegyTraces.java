package hps.internal.input.format;

import hps.internal.input.format.SegyTrace.Station;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;

/** Reads the traces of a SEG-Y file as signals in time, one at a time. */
public final class SegyTraces {
  private static final int BATCH_BYTES = 1 << 22;
  private static final Set<SampleType> FLOATS =
      Set.of(SampleType.IBM32, SampleType.FLOAT32, SampleType.FLOAT64);

  private final InputFile file;
  private final SegyGrids segy;
  private final SampleLayout layout;

  private SegyTraces(InputFile file) {
    this.file = file;
    segy = new SegyGrids(file);
    layout = segy.traces();
  }

  /** Leaves out auxiliary traces, such as time breaks and sweeps. */
  public static void read(
      FileAccess access, String location, KeyLocation origin, Consumer<SegyTrace> reader) {
    new SegyTraces(InputFile.of(access, location, origin)).forEach(reader);
  }

  private void forEach(Consumer<SegyTrace> reader) {
    int length = Math.toIntExact(layout.gap() + (long) layout.lineLength() * layout.type().bytes());
    int batch = Math.max(1, BATCH_BYTES / length);
    for (int first = 0; first < layout.lines(); first += batch) {
      int count = (int) Math.min(batch, layout.lines() - first);
      ByteBuffer bytes =
          file.bytes(layout.offset() - layout.gap() + (long) first * length, count * length);
      for (int k = 0; k < count; k++) {
        ByteBuffer trace =
            bytes
                .slice(k * length, length)
                .order(layout.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int kind = trace.getShort(SegyFields.TRACE_KIND);
        if (!(kind >= 3 && kind <= 10) && !(kind >= 18 && kind <= 21)) {
          reader.accept(trace(first + k + 1, trace));
        }
      }
    }
  }

  private SegyTrace trace(int number, ByteBuffer trace) {
    double gain =
        FLOATS.contains(layout.type()) ? 1 : Math.scalb(1.0, -trace.getShort(SegyFields.WEIGHTING));
    double[] samples = new double[layout.lineLength()];
    Arrays.setAll(
        samples, k -> gain * layout.type().get(trace, layout.gap() + k * layout.type().bytes()));
    boolean dead =
        trace.getShort(SegyFields.TRACE_KIND) == SegyFields.DEAD
            || Arrays.stream(samples).allMatch(value -> value == 0)
            || !Arrays.stream(samples).allMatch(Double::isFinite);
    int across = trace.getShort(SegyFields.COORDINATE_SCALAR);
    int down = trace.getShort(SegyFields.ELEVATION_SCALAR);
    double surface = trace.getInt(SegyFields.SURFACE_AT_SOURCE);
    double depth = trace.getInt(SegyFields.SOURCE_DEPTH);
    int receiver = trace.getInt(SegyFields.RECEIVER_ELEVATION);
    int units = trace.getShort(SegyFields.COORDINATE_UNITS);
    return new SegyTrace(
        number,
        dead,
        // Modelling programs write one depth in both fields, with opposite signs.
        station(
            trace,
            SegyFields.SOURCE_X,
            SegyFields.SOURCE_Y,
            scaled(depth > 0 && surface == -depth ? depth : depth - surface, down)),
        station(trace, SegyFields.RECEIVER_X, SegyFields.RECEIVER_Y, scaled(0.0 - receiver, down)),
        units >= 2 && units <= 4,
        Math.max(
            scaled(0.5, across),
            surface == 0 && depth == 0 && receiver == 0 ? 0 : scaled(0.5, down)),
        scaled(
                trace.getShort(SegyFields.DELAY),
                segy.isRevised() ? trace.getShort(SegyFields.TIME_SCALAR) : 1)
            / 1e3,
        dead ? 0 : microseconds(number, trace) / 1e6,
        samples);
  }

  private static Station station(ByteBuffer trace, int x, int y, double depth) {
    int scalar = trace.getShort(SegyFields.COORDINATE_SCALAR);
    return new Station(scaled(trace.getInt(x), scalar), scaled(trace.getInt(y), scalar), depth);
  }

  /** A positive scalar multiplies, a negative one divides, and 0 stands for 1. */
  private static double scaled(double value, int scalar) {
    return scalar < 0 ? value / -scalar : value * Math.max(1, scalar);
  }

  private double microseconds(int number, ByteBuffer trace) {
    double ofFile = segy.sampleInterval();
    int own = segy.hasLongInterval() ? 0 : trace.getChar(SegyFields.INTERVAL_IN_TRACE_HEADER);
    if (own > 0 && ofFile > 0 && own != ofFile) {
      throw file.refuse(
          "has a sample interval of %s microseconds in its binary header, but of %s in trace %s. Correct the one that is wrong."
              .formatted(Formula.show(ofFile), own, number));
    } else if (own == 0 && ofFile == 0) {
      throw file.refuse(
          "does not give the time between its samples. Export it again with that header filled in.");
    }
    return Math.max(own, ofFile);
  }
}
