package hps.internal.runtime.picture;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Which value gets which colour.
 *
 * @param clipsLow whether some values lie below {@code low}
 * @param clipsHigh whether some values lie above {@code high}
 */
record ColourScale(ColourMap map, double low, double high, boolean clipsLow, boolean clipsHigh) {
  /** The share of the pixels at each end that may belong to a peak. */
  private static final double PEAK_SHARE = 0.004;

  private static final int MOST_SORTED = 50_000;

  /** A scale that is symmetric about zero, and that a narrow peak does not wash out. */
  static ColourScale forWaves(List<Raster> rasters) {
    double[] values = valuesOf(rasters);
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    double limit = topWithoutPeak(Arrays.stream(values).map(Math::abs).toArray(), 0);
    return between(ColourMap.DIVERGING, -limit, limit, all);
  }

  /** A scale from the least value to the greatest, leaving out narrow peaks if some are known. */
  static ColourScale forLevels(List<Raster> rasters, boolean peaked) {
    double[] values = valuesOf(rasters);
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    if (!peaked) {
      return between(ColourMap.SEQUENTIAL, all.getMin(), all.getMax(), all);
    }
    double low = -topWithoutPeak(Arrays.stream(values).map(v -> -v).toArray(), -all.getMax());
    return between(ColourMap.SEQUENTIAL, low, topWithoutPeak(values, all.getMin()), all);
  }

  int colour(double value) {
    return map.at((value - low) / (high - low));
  }

  private static double[] valuesOf(List<Raster> rasters) {
    double[] values =
        rasters.stream().flatMapToDouble(r -> Arrays.stream(r.finiteValues())).toArray();
    return values.length == 0 ? new double[1] : values;
  }

  private static double topWithoutPeak(double[] values, double base) {
    double top = Arrays.stream(values).max().orElseThrow();
    // Sorting every pixel would take longer than drawing it.
    double[] sample =
        values.length <= MOST_SORTED
            ? values
            : new SplittableRandom(1)
                .ints(MOST_SORTED, 0, values.length)
                .mapToDouble(k -> values[k])
                .toArray();
    Arrays.sort(sample);
    double bulk = sample[(int) ((1 - PEAK_SHARE) * (sample.length - 1))];
    double share = (bulk - base) / (top - base);
    // If next to nothing is left without the peak, the peak is the picture.
    return share > 1e-3 && share < 0.8 ? bulk : top;
  }

  private static ColourScale between(
      ColourMap map, double low, double high, DoubleSummaryStatistics all) {
    double size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low <= Math.max(1e-9 * size, 1e-290)) {
      // A constant field: its rounding errors are not worth a scale.
      double margin = size < 1e-280 ? 1 : size / 10;
      return new ColourScale(map, low - margin, high + margin, false, false);
    }
    return new ColourScale(map, low, high, all.getMin() < low, all.getMax() > high);
  }
}
