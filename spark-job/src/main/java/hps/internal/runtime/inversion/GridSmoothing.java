package hps.internal.runtime.inversion;

import hps.internal.input.formula.SampledGrid;
import hps.internal.input.survey.Unknown;
import java.util.List;

/** A Gaussian mean over each unknown grid's samples, which keeps a constant up to the edges. */
record GridSmoothing(List<Unknown> unknowns, double length) {
  double[] apply(double[] vector) {
    return smoothed(vector, false);
  }

  double[] transposed(double[] vector) {
    return smoothed(vector, true);
  }

  private double[] smoothed(double[] vector, boolean transposed) {
    double[] result = vector.clone();
    for (Unknown own : unknowns) {
      SampledGrid grid = own.grid();
      if (grid != null && length > 0) {
        for (int axis = grid.dimension() - 1; axis >= 0; axis--) {
          along(own, axis, result, transposed);
        }
      }
    }
    return result;
  }

  private void along(Unknown own, int index, double[] values, boolean transposed) {
    SampledGrid.Axis axis = own.grid().axes().get(index);
    int step = own.stride(index);
    double width = length / axis.spacing();
    int count = axis.count();
    double[] kernel =
        Vectors.of(
            (int) Math.min(count, 4 * width + 1), k -> Math.exp(-0.5 * (k / width) * (k / width)));
    double[] sums = convolved(Vectors.of(count, k -> 1), kernel);
    int lines = own.size() / count;
    for (int line = 0; line < lines; line++) {
      int start = own.offset() + line / step * step * count + line % step;
      double[] mean =
          convolved(
              Vectors.of(count, k -> values[start + k * step] / (transposed ? sums[k] : 1)),
              kernel);
      for (int k = 0; k < count; k++) {
        values[start + k * step] = mean[k] / (transposed ? 1 : sums[k]);
      }
    }
  }

  private static double[] convolved(double[] line, double[] kernel) {
    double[] sum = line.clone();
    for (int shift = 1; shift < kernel.length; shift++) {
      for (int k = shift; k < line.length; k++) {
        sum[k] += kernel[shift] * line[k - shift];
        sum[k - shift] += kernel[shift] * line[k];
      }
    }
    return sum;
  }
}
