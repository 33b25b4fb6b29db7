package hps.internal.runtime.picture;

import hps.internal.discretization.field.OutputGrid;
import java.io.IOException;
import java.util.Arrays;

/** A field at the resolution of the picture: averaged if it is finer, interpolated if coarser. */
final class Raster {
  private final double[][] pixels;

  /** How much each of some consecutive lattice points counts in a pixel; the sum is 1. */
  private static final class Taps {
    final int first;
    final double[] weights;

    Taps(int pixel, int pixels, int points) {
      double width = (points - 1.0) / pixels;
      double centre = (pixel + 0.5) * width;
      // Each point owns a cell of width 1. A window of that width interpolates linearly.
      double window = Math.max(width, 1);
      double from = centre - window / 2;
      double to = centre + window / 2;
      first = (int) Math.max(0, Math.floor(from + 0.5));
      weights = new double[(int) Math.min(points - 1, Math.floor(to + 0.5)) - first + 1];
      for (int k = 0; k < weights.length; k++) {
        weights[k] = (Math.min(to, first + k + 0.5) - Math.max(from, first + k - 0.5)) / window;
      }
    }
  }

  /** A column of pixels: weighted sums of the values that are finite, and of their weights. */
  private static final class Sums {
    final double[] values;
    final double[] weights;

    Sums(int height) {
      values = new double[height];
      weights = new double[height];
    }

    static Sums of(double[] column, Taps[] rows) {
      Sums sums = new Sums(rows.length);
      for (int row = 0; row < rows.length; row++) {
        for (int k = 0; k < rows[row].weights.length; k++) {
          double value = column[rows[row].first + k];
          if (Double.isFinite(value)) {
            sums.values[row] += rows[row].weights[k] * value;
            sums.weights[row] += rows[row].weights[k];
          }
        }
      }
      return sums;
    }

    void add(double weight, Sums other) {
      for (int row = 0; row < values.length; row++) {
        values[row] += weight * other.values[row];
        weights[row] += weight * other.weights[row];
      }
    }

    double[] means() {
      double[] means = new double[values.length];
      Arrays.setAll(means, row -> weights[row] < 0.5 ? Double.NaN : values[row] / weights[row]);
      return means;
    }
  }

  Raster(Panel.ColumnReader field, OutputGrid lattice, int width, int height) throws IOException {
    Taps[] rows = new Taps[height];
    Arrays.setAll(rows, row -> new Taps(row, height, lattice.ny()));
    pixels = new double[width][];
    // Neighbouring pixels share at most the last two columns, so each is read once.
    Sums[] recent = new Sums[3];
    int read = 0;
    for (int x = 0; x < width; x++) {
      Taps taps = new Taps(x, width, lattice.nx());
      Sums sums = new Sums(height);
      for (int k = 0; k < taps.weights.length; k++) {
        for (; read <= taps.first + k; read++) {
          recent[read % recent.length] = Sums.of(field.column(read), rows);
        }
        sums.add(taps.weights[k], recent[(taps.first + k) % recent.length]);
      }
      pixels[x] = sums.means();
    }
  }

  /** The value in a pixel, counted from the least x and y; NaN if it is mostly blank. */
  double at(int x, int y) {
    return pixels[x][y];
  }

  /** Whether a blank pixel touches this one. */
  boolean bordersBlank(int x, int y) {
    return isBlank(x - 1, y) || isBlank(x + 1, y) || isBlank(x, y - 1) || isBlank(x, y + 1);
  }

  private boolean isBlank(int x, int y) {
    return x >= 0 && x < pixels.length && y >= 0 && y < pixels[x].length && Double.isNaN(at(x, y));
  }

  double[] finiteValues() {
    return Arrays.stream(pixels).flatMapToDouble(Arrays::stream).filter(Double::isFinite).toArray();
  }
}
