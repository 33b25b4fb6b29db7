package hps.internal.discretization.tangent;

import hps.internal.input.formula.SampledGrid;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A grid's multilinear interpolation at some points, as a linear map from its samples in the model.
 */
final class GridStencil {
  private final int offset;

  /** The counts along three axes. A grid in the plane is one layer of the first. */
  private final int layers;

  private final int rows;
  private final int length;

  /** Each point's fractional index along those; null along the first in the plane. */
  private final double @Nullable [] layer;

  private final double[] row;
  private final double[] place;

  /**
   * @param offset of the grid's first sample in the model, which has them with the last axis
   *     fastest
   */
  GridStencil(SampledGrid grid, int offset, List<double[]> coordinates) {
    this.offset = offset;
    List<SampledGrid.Axis> axes = grid.axes();
    int last = axes.size() - 1;
    layers = last == 1 ? 1 : axes.get(0).count();
    rows = axes.get(last - 1).count();
    length = axes.get(last).count();
    layer = last == 1 ? null : indices(axes.get(0), coordinates.get(0));
    row = indices(axes.get(last - 1), coordinates.get(last - 1));
    place = indices(axes.get(last), coordinates.get(last));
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
    double[] values = new double[row.length];
    for (int k = 0; k < values.length; k++) {
      if (layer == null) {
        values[k] = inLayer(model, offset, k);
      } else {
        int own = (int) layer[k];
        double share = layer[k] - own;
        int first = offset + own * rows * length;
        values[k] =
            (1 - share) * inLayer(model, first, k)
                + (share == 0 ? 0 : share * inLayer(model, first + rows * length, k));
      }
    }
    return values;
  }

  private double inLayer(double[] model, int first, int point) {
    int i = (int) row[point];
    int j = (int) place[point];
    double s = row[point] - i;
    double t = place[point] - j;
    int left = first + i * length + j;
    int right = i + 1 < rows ? left + length : left;
    int step = j + 1 < length ? 1 : 0;
    return (1 - s) * ((1 - t) * model[left] + t * model[left + step])
        + s * ((1 - t) * model[right] + t * model[right + step]);
  }

  /** Adds the transpose's product, through a window of the samples that the points touch. */
  void addTransposed(double[] weights, PagedVector gradient) {
    int[] ofLayers = layer == null ? new int[] {0, 1} : window(layer);
    int[] ofRows = window(row);
    int[] ofPlaces = window(place);
    int height = ofPlaces[1];
    int area = ofRows[1] * height;
    double[] window = new double[ofLayers[1] * area];
    for (int k = 0; k < weights.length; k++) {
      int at = ((int) row[k] - ofRows[0]) * height + (int) place[k] - ofPlaces[0];
      if (layer == null) {
        spread(weights[k], k, window, at, height);
      } else {
        int own = (int) layer[k];
        double upper = (layer[k] - own) * weights[k];
        at += (own - ofLayers[0]) * area;
        spread(weights[k] - upper, k, window, at, height);
        spread(upper, k, window, at + area, height);
      }
    }
    for (int l = 0; l < Math.min(ofLayers[1], layers - ofLayers[0]); l++) {
      for (int i = 0; i < Math.min(ofRows[1], rows - ofRows[0]); i++) {
        gradient.add(
            offset + ((ofLayers[0] + l) * rows + ofRows[0] + i) * length + ofPlaces[0],
            window,
            l * area + i * height,
            Math.min(height, length - ofPlaces[0]));
      }
    }
  }

  private void spread(double weight, int point, double[] window, int at, int height) {
    double right = (row[point] - (int) row[point]) * weight;
    double left = weight - right;
    double t = place[point] - (int) place[point];
    window[at] += (1 - t) * left;
    window[at + 1] += t * left;
    window[at + height] += (1 - t) * right;
    window[at + height + 1] += t * right;
  }

  /** The first sample that some indices touch, and how many. */
  private static int[] window(double[] indices) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (double index : indices) {
      least = Math.min(least, (int) index);
      most = Math.max(most, (int) index);
    }
    return new int[] {least, most - least + 2};
  }
}
