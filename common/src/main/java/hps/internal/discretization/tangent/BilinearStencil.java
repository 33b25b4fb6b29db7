package hps.internal.discretization.tangent;

import hps.internal.input.formula.SampledGrid;

/** A grid's interpolation at some points, as a linear map from its samples in the model. */
final class BilinearStencil {
  private final int offset;
  private final int nx;
  private final int ny;

  /** Each point's fractional index along x and along y. */
  private final double[] across;

  private final double[] down;

  /**
   * @param offset of the grid's first sample in the model, which has them with y fastest
   */
  BilinearStencil(SampledGrid grid, int offset, double[] x, double[] y) {
    this.offset = offset;
    nx = grid.x().count();
    ny = grid.y().count();
    across = indices(grid.x(), x);
    down = indices(grid.y(), y);
  }

  private static double[] indices(SampledGrid.Axis axis, double[] coordinates) {
    double[] indices = new double[coordinates.length];
    for (int k = 0; k < indices.length && axis.count() > 1; k++) {
      double index = (coordinates[k] - axis.origin()) / axis.spacing();
      indices[k] = index > axis.count() - 1 ? axis.count() - 1 : index > 0 ? index : 0;
    }
    return indices;
  }

  double[] apply(double[] model) {
    double[] values = new double[across.length];
    for (int k = 0; k < values.length; k++) {
      int i = (int) across[k];
      int j = (int) down[k];
      double s = across[k] - i;
      double t = down[k] - j;
      int left = offset + i * ny + j;
      int right = i + 1 < nx ? left + ny : left;
      int step = j + 1 < ny ? 1 : 0;
      values[k] =
          (1 - s) * ((1 - t) * model[left] + t * model[left + step])
              + s * ((1 - t) * model[right] + t * model[right + step]);
    }
    return values;
  }

  /** Adds the transpose's product, through a window of the samples that the points touch. */
  void addTransposed(double[] weights, PagedVector gradient) {
    int[] columns = range(across);
    int[] rows = range(down);
    int height = rows[1] - rows[0] + 2;
    double[] window = new double[(columns[1] - columns[0] + 2) * height];
    for (int k = 0; k < weights.length; k++) {
      int i = (int) across[k];
      int j = (int) down[k];
      double right = (across[k] - i) * weights[k];
      double left = weights[k] - right;
      double t = down[k] - j;
      int at = (i - columns[0]) * height + j - rows[0];
      window[at] += (1 - t) * left;
      window[at + 1] += t * left;
      window[at + height] += (1 - t) * right;
      window[at + height + 1] += t * right;
    }
    for (int i = columns[0]; i <= columns[1] + 1 && i < nx; i++) {
      gradient.add(
          offset + i * ny + rows[0],
          window,
          (i - columns[0]) * height,
          Math.min(height, ny - rows[0]));
    }
  }

  private static int[] range(double[] indices) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (double index : indices) {
      least = Math.min(least, (int) index);
      most = Math.max(most, (int) index);
    }
    return new int[] {least, most};
  }
}
