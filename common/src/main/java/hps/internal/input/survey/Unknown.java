package hps.internal.input.survey;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A grid or a defined number that an inversion looks for. The model is one vector of them all, each
 * grid with its last axis fastest.
 *
 * @param grid its starting samples; null for a number
 * @param value a number's starting value
 * @param offset its first place in the model
 * @param fixed not zero where a grid may not change
 */
public record Unknown(
    String name,
    @Nullable SampledGrid grid,
    double value,
    int offset,
    double lower,
    double upper,
    Formula fixed) {
  public int size() {
    return stride(-1);
  }

  /** The distance in the model between neighbouring samples along an axis. */
  public int stride(int axis) {
    return shape().stream().skip(axis + 1L).reduce(1, Math::multiplyExact);
  }

  /** The counts of a grid's samples; empty for a number. */
  public List<Integer> shape() {
    return grid == null ? List.of() : grid.shape();
  }

  /** Its part of a vector. */
  public double[] in(double[] model) {
    return Arrays.copyOfRange(model, offset, offset + size());
  }

  /** The mean size of its values in a model; if they are all 0, the width of its bounds, or 1. */
  public double typical(double[] model) {
    double mean = Arrays.stream(in(model)).map(Math::abs).average().orElseThrow();
    return mean > 0 ? mean : Double.isFinite(upper - lower) ? upper - lower : 1;
  }

  /** Sets the places in the model of the samples that may not change. */
  void markFixed(BitSet places) {
    if (grid == null || fixed.isZero()) {
      return;
    }
    int run = stride(0);
    for (int first = 0; first < size(); first += run) {
      int from = first;
      PointList layer =
          PointList.of(
              grid.dimension(),
              axis -> {
                SampledGrid.Axis along = grid.axes().get(axis);
                int stride = stride(axis);
                return IntStream.range(from, from + run)
                    .mapToDouble(k -> along.coordinate(k / stride % along.count()))
                    .toArray();
              });
      double[] test = fixed.at(SamplePoints.of(layer)).re();
      for (int k = 0; k < run; k++) {
        places.set(offset + first + k, test[k] != 0);
      }
    }
  }
}
