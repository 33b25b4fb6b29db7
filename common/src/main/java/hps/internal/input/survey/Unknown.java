package hps.internal.input.survey;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A grid or a defined number that an inversion looks for. The model is one vector of them all, each
 * grid with y fastest.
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
    return grid == null ? 1 : grid.x().count() * grid.y().count();
  }

  /** The counts of a grid's samples; empty for a number. */
  public List<Integer> shape() {
    return grid == null ? List.of() : List.of(grid.x().count(), grid.y().count());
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
    int ny = grid.y().count();
    double[] x = new double[ny];
    double[] y = new double[ny];
    Arrays.setAll(y, j -> grid.y().origin() + j * grid.y().spacing());
    for (int i = 0; i < grid.x().count(); i++) {
      Arrays.fill(x, grid.x().origin() + i * grid.x().spacing());
      double[] test = fixed.at(SamplePoints.scattered(x, y)).re();
      for (int j = 0; j < ny; j++) {
        places.set(offset + i * ny + j, test[j] != 0);
      }
    }
  }
}
