package hps.internal.runtime.inversion;

import hps.internal.input.formula.SampledGrid;
import hps.internal.input.survey.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A mean along the layers that a model already shows, by diffusion along its level lines or
 * surfaces (Hale 2009). It does nothing where they have no one direction. It is symmetric, and
 * keeps constants.
 */
final class LayerSmoothing {
  private final int offset;
  private final int steps;

  /** A cell goes by its first corner, and none lies beyond this one. */
  private final int end;

  /** From that corner to the two ends of each of the cell's diagonals. */
  private final int[] from;

  private final int[] to;

  /**
   * For each direction of diffusion, the factors of each cell's differences along its diagonals,
   * which sum to the slope in that direction.
   */
  private final List<double[][]> directions = new ArrayList<>();

  /** For one grid of a model, with weights that fall linearly to nothing at a distance. */
  LayerSmoothing(Unknown own, double[] model, double reach) {
    List<SampledGrid.Axis> axes = own.grid().axes();
    int dimension = axes.size();
    offset = own.offset();
    double finest = axes.stream().mapToDouble(SampledGrid.Axis::spacing).min().orElseThrow();
    double longest =
        axes.stream().mapToDouble(axis -> axis.count() * axis.spacing()).max().orElseThrow();
    steps = (int) Math.min(reach / finest, longest / finest / 4);
    int[] strides = IntStream.range(0, dimension).map(own::stride).toArray();
    int across = Arrays.stream(strides).sum();
    end = offset + own.size() - across;
    from =
        IntStream.range(0, 1 << (dimension - 1))
            .map(
                diagonal ->
                    IntStream.range(0, dimension)
                        .map(axis -> sign(diagonal, axis) < 0 ? strides[axis] : 0)
                        .sum())
            .toArray();
    to = Arrays.stream(from).map(corner -> across - corner).toArray();
    BitSet cells = new BitSet();
    IntStream.range(offset, end)
        .filter(
            k ->
                IntStream.range(0, dimension)
                    .allMatch(
                        axis ->
                            (k - offset) / strides[axis] % axes.get(axis).count() + 1
                                < axes.get(axis).count()))
        .forEach(cells::set);
    double[][][] tensor = meanProducts(own, model, cells, reach / 2);
    // Slopes of rounding show no layers.
    double faint = Math.pow(1e-9 * own.typical(model) / finest, 2);
    for (int k = 1; k < dimension; k++) {
      directions.add(new double[from.length][model.length]);
    }
    for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      double[][] here = new double[dimension][dimension];
      for (int k = 0; k < dimension * dimension; k++) {
        here[k / dimension][k % dimension] = tensor[k / dimension][k % dimension][cell];
      }
      StructureTensor layers = new StructureTensor(here);
      for (int k = 0; k < directions.size(); k++) {
        double[] along = layers.alongLayers(k, faint);
        for (int diagonal = 0; diagonal < from.length; diagonal++) {
          for (int axis = 0; axis < dimension; axis++) {
            directions.get(k)[diagonal][cell] +=
                sign(diagonal, axis)
                    * along[axis]
                    * finest
                    / axes.get(axis).spacing()
                    / from.length;
          }
        }
      }
    }
  }

  /** Whether a diagonal rises or falls along an axis. All rise along the first. */
  private static int sign(int diagonal, int axis) {
    return 1 - 2 * (((2 * diagonal) >> axis) & 1);
  }

  /** Of the model's slopes along each two axes, over a window of some width. */
  private double[][][] meanProducts(Unknown own, double[] model, BitSet cells, double width) {
    int dimension = own.grid().dimension();
    double[][] slopes = new double[dimension][model.length];
    for (int axis = 0; axis < dimension; axis++) {
      double spacing = own.grid().axes().get(axis).spacing();
      for (int diagonal = 0; diagonal < from.length; diagonal++) {
        for (int k = cells.nextSetBit(0); k >= 0; k = cells.nextSetBit(k + 1)) {
          slopes[axis][k] +=
              sign(diagonal, axis)
                  * (model[k + to[diagonal]] - model[k + from[diagonal]])
                  / spacing;
        }
      }
    }
    GridSmoothing window = new GridSmoothing(List.of(own), width);
    double[][][] means = new double[dimension][dimension][];
    for (int p = 0; p < dimension; p++) {
      for (int q = 0; q <= p; q++) {
        double[] first = slopes[p];
        double[] second = slopes[q];
        means[p][q] = window.apply(Vectors.of(model.length, k -> first[k] * second[k]));
        means[q][p] = means[p][q];
      }
    }
    return means;
  }

  /**
   * The k-th Chebyshev polynomial of one step shifts by k samples each way along a layer, so
   * Fejer's sum of them is the mean, in far fewer steps than diffusion takes.
   */
  double[] apply(double[] vector) {
    double[] sum = Vectors.of(vector.length, k -> vector[k] / (steps + 1));
    double[] before = null;
    double[] now = vector;
    for (int step = 1; step <= steps; step++) {
      double[] next = stepped(now);
      double weight = 2 * (1 - step / (steps + 1.0)) / (steps + 1);
      for (int k = 0; k < next.length; k++) {
        next[k] = before == null ? next[k] : 2 * next[k] - before[k];
        sum[k] += weight * next[k];
      }
      before = now;
      now = next;
    }
    return sum;
  }

  private double[] stepped(double[] values) {
    double[] next = values.clone();
    double[] flow = new double[values.length];
    for (double[][] factors : directions) {
      Arrays.fill(flow, 0);
      for (int diagonal = 0; diagonal < from.length; diagonal++) {
        double[] factor = factors[diagonal];
        int low = from[diagonal];
        int high = to[diagonal];
        for (int k = offset; k < end; k++) {
          flow[k] += factor[k] * (values[k + high] - values[k + low]) / 2;
        }
      }
      for (int diagonal = 0; diagonal < from.length; diagonal++) {
        double[] factor = factors[diagonal];
        int low = from[diagonal];
        int high = to[diagonal];
        for (int k = offset; k < end; k++) {
          next[k + low] += factor[k] * flow[k];
          next[k + high] -= factor[k] * flow[k];
        }
      }
    }
    return next;
  }
}
