package hps.api;

import hps.error.BadInputException;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.seismogram.GatherFiles;
import hps.internal.runtime.seismogram.ShotGathers;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Traces in time at a problem's {@code output.points}. A gather holds the traces of one case, which
 * is usually one source. They are held by the driver, and need no closing.
 */
public final class Seismograms {
  private final ShotGathers gathers;
  private final @Nullable Double estimate;
  private final List<String> warnings;

  Seismograms(ShotGathers gathers, @Nullable Double estimate, List<String> warnings) {
    this.gathers = gathers;
    this.estimate = estimate;
    this.warnings = warnings;
  }

  /** The number of gathers. */
  public int gathers() {
    return gathers.count();
  }

  /** The times of the samples, evenly spaced from 0. */
  public double[] times() {
    return gathers.plan().times();
  }

  /** The traces of a gather, counted from 0, by receiver and then by time. */
  public double[][] traces(int gather) {
    if (gather < 0 || gather >= gathers()) {
      throw new BadInputException(
          "there is no gather " + gather + "; give a number from 0 to " + (gathers() - 1));
    }
    Matrix traces = gathers.traces(gather);
    return IntStream.range(0, traces.cols())
        .mapToObj(k -> traces.columnRange(k, k + 1).data())
        .toArray(double[][]::new);
  }

  /**
   * The worst gather's estimated error, relative to its peak. It is empty if the problem turned it
   * off.
   */
  public OptionalDouble errorEstimate() {
    return estimate == null ? OptionalDouble.empty() : OptionalDouble.of(estimate);
  }

  /** Every reason to doubt the input or the traces. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Writes a NumPy array of the shape (gathers, receivers, samples), and leaves the stream open.
   */
  public void writeNpy(OutputStream out) throws IOException {
    new GatherFiles(gathers).writeNpy(out);
  }

  /** Writes SEG-Y with the positions in its headers, and leaves the stream open. */
  public void writeSegy(OutputStream out) throws IOException {
    new GatherFiles(gathers).writeSegy(out);
  }
}
