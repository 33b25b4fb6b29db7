package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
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

  /**
   * Whether the lines really have the length of the other axis. Then samples that far apart are
   * alike, and values jump where such lines end. Either sign alone occurs in honest models.
   */
  static boolean transposed(SampledGrid grid) {
    Optional<BinaryGrid> raw = raw(grid);
    if (raw.isEmpty()) {
      return false;
    }
    SampleLayout storage = raw.get().storage();
    int stated = storage.lineLength();
    int other = storage.lines();
    if (stated == other || Math.min(stated, other) < 8 || Math.max(stated, other) > STRETCH / 4) {
      return false;
    }
    double[] values = stretch(raw.get().file(), storage);
    long start = (long) firstLine(storage) * stated;
    double atOtherEnds =
        jump(
            values,
            k -> (start + k) % other == 0 && (other % stated == 0 || (start + k) % stated != 0));
    double atStatedEnds = jump(values, k -> (start + k) % stated == 0 && (start + k) % other != 0);
    return roughness(values, stated) > MUCH * roughness(values, other)
        && atOtherEnds > MUCH * Math.max(atStatedEnds, jump(values, k -> true));
  }

  /** The mean second difference at a lag, which a steady rise with depth does not affect. */
  private static double roughness(double[] values, int lag) {
    return IntStream.range(2 * lag, values.length)
        .mapToDouble(k -> Math.abs(values[k] - 2 * values[k - lag] + values[k - 2 * lag]))
        .average()
        .orElse(0);
  }

  /** The mean difference between the chosen samples and those just before them. */
  private static double jump(double[] values, IntPredicate chosen) {
    return IntStream.range(1, values.length)
        .filter(chosen)
        .mapToDouble(k -> Math.abs(values[k] - values[k - 1]))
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

  private static int firstLine(SampleLayout storage) {
    return (storage.lines() - lineCount(storage)) / 2;
  }

  private static int lineCount(SampleLayout storage) {
    return Math.max(1, Math.min(storage.lines(), STRETCH / storage.lineLength()));
  }
}
