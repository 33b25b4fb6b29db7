package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Signs, in a stretch from the middle of a raw file, that it was described wrongly. */
final class RawGridDiagnosis {
  private static final int STRETCH = 1 << 20;
  private static final double MUCH = 3;

  private RawGridDiagnosis() {}

  /** Whether speeds could be those of a real medium, in any usual unit. */
  static boolean plausible(double min, double max) {
    return min >= 1e-6 && max <= 1e12 && max <= 1e6 * min;
  }

  /** The advice to give if the other byte order makes plausible speeds of the samples. */
  static Optional<String> otherByteOrder(SampledGrid grid) {
    return raw(grid)
        .flatMap(
            raw -> {
              SampleLayout other = raw.storage().inOtherByteOrder();
              DoubleSummaryStatistics values =
                  Arrays.stream(stretch(raw.file(), other)).summaryStatistics();
              return plausible(values.getMin(), values.getMax())
                  ? Optional.of(
                      ("The file looks byte-swapped: the other byte order gives values such"
                              + " as %s to %s. Give the byte order %s.")
                          .formatted(
                              GridChecks.show(values.getMin()),
                              GridChecks.show(values.getMax()),
                              other.bigEndian() ? "big" : "little"))
                  : Optional.empty();
            });
  }

  /** The advice to give if the counts of two axes seem to be swapped. */
  static Optional<String> transposed(SampledGrid grid) {
    BinaryGrid raw = raw(grid).orElse(null);
    if (raw == null) {
      return Optional.empty();
    }
    SampleLayout storage = raw.storage();
    List<SampleLayout.FileAxis> axes = storage.axes();
    double[] values = stretch(raw.file(), storage);
    for (int fast = axes.size() - 1; fast > 0; fast--) {
      int step = fast == axes.size() - 1 ? 1 : storage.lineLength();
      for (int slow = 0; slow < fast; slow++) {
        if (hasOtherPeriod(
            values,
            firstLine(storage) * storage.lineLength(),
            step,
            axes.get(fast).count(),
            axes.get(slow).count())) {
          List<Integer> shape = new ArrayList<>(storage.shape());
          Collections.swap(shape, axes.get(fast).axis(), axes.get(slow).axis());
          return Optional.of(
              fast - slow == axes.size() - 1
                  ? "Either give the other layout (%s or x-fastest), or the shape %s."
                      .formatted(GridSpec.usualLayout(axes.size()), shape)
                  : "Try the shape " + shape + ".");
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the runs of samples a step apart really have the other length. Then samples that far
   * apart are alike, and values jump where such runs end. Either sign alone occurs in honest
   * models.
   */
  private static boolean hasOtherPeriod(
      double[] values, long start, int step, int stated, int other) {
    if (stated == other
        || Math.min(stated, other) < 8
        || (long) step * Math.max(stated, other) > STRETCH / 4) {
      return false;
    }
    IntPredicate otherEnd = k -> (start + k) / step % other == 0;
    IntPredicate statedEnd = k -> (start + k) / step % stated == 0;
    double atOtherEnds =
        jump(values, step, other % stated == 0 ? otherEnd : otherEnd.and(statedEnd.negate()));
    double atStatedEnds = jump(values, step, statedEnd.and(otherEnd.negate()));
    return roughness(values, step * stated) > MUCH * roughness(values, step * other)
        && atOtherEnds > MUCH * Math.max(atStatedEnds, jump(values, step, k -> true));
  }

  /** The mean second difference at a lag, which a steady rise with depth does not affect. */
  private static double roughness(double[] values, int lag) {
    return IntStream.range(2 * lag, values.length)
        .mapToDouble(k -> Math.abs(values[k] - 2 * values[k - lag] + values[k - 2 * lag]))
        .average()
        .orElse(0);
  }

  /** The mean difference between the chosen samples and those a step before them. */
  private static double jump(double[] values, int step, IntPredicate chosen) {
    return IntStream.range(step, values.length)
        .filter(chosen)
        .mapToDouble(k -> Math.abs(values[k] - values[k - step]))
        .average()
        .orElse(0);
  }

  private static Optional<BinaryGrid> raw(SampledGrid grid) {
    return grid instanceof BinaryGrid binary && binary.storage().offset() == 0
        ? Optional.of(binary)
        : Optional.empty();
  }

  private static double[] stretch(InputFile file, SampleLayout storage) {
    return file.read(
        reader ->
            storage.read(
                reader,
                firstLine(storage),
                lineCount(storage),
                0,
                Math.min(STRETCH, storage.lineLength())));
  }

  private static long firstLine(SampleLayout storage) {
    return (storage.lines() - lineCount(storage)) / 2;
  }

  private static int lineCount(SampleLayout storage) {
    return (int) Math.max(1, Math.min(storage.lines(), STRETCH / storage.lineLength()));
  }
}
