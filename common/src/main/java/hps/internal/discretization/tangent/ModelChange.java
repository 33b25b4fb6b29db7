package hps.internal.discretization.tangent;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.GridSlope;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.numerics.dense.Matrix;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * One task's view of the model, which is the vector of all unknown samples and numbers. Tangents
 * read a direction in it, and add to a gradient of it.
 */
public final class ModelChange {
  private final Map<String, Integer> gridOffsets;
  private final double[] direction;
  private final PagedVector gradient = new PagedVector();
  private final IdentityHashMap<Formula, List<GridSlope>> slopes = new IdentityHashMap<>();

  /**
   * Starts with a gradient of zeros.
   *
   * @param gridOffsets where each unknown grid's samples start, by its name
   * @param direction empty if tangents will only be transposed
   */
  public ModelChange(Map<String, Integer> gridOffsets, double[] direction) {
    this.gridOffsets = gridOffsets;
    this.direction = direction;
  }

  public PagedVector gradient() {
    return gradient;
  }

  /** Of one entry of the model. */
  public Tangent entry(int index) {
    return Tangent.source(
        1, 1, () -> Matrix.column(direction[index]), c -> gradient.add(index, c.part(0), 0, 1));
  }

  /** Whether a formula reads an unknown grid. */
  public boolean affects(Formula formula) {
    return !slopesOf(formula).isEmpty();
  }

  private List<GridSlope> slopesOf(Formula formula) {
    return slopes.computeIfAbsent(formula, own -> GridSlope.of(own, gridOffsets.keySet()));
  }

  /** Of a formula's values at some points, through the unknown grids that it reads. */
  public Tangent of(Formula formula, SamplePoints sites) {
    Tangent sum = Tangent.ZERO;
    for (GridSlope reading :
        affects(formula) ? slopesOf(formula.on(sites.branch())) : List.<GridSlope>of()) {
      var stencil =
          new GridStencil(
              reading.grid(),
              gridOffsets.get(reading.grid().name()),
              reading.point().stream().map(along -> along.at(sites).re()).toList());
      SampleValues slope = reading.slope().at(sites);
      sum =
          sum.plus(
              Tangent.source(
                      sites.size(),
                      1,
                      () -> Matrix.column(stencil.apply(direction)),
                      c -> stencil.addTransposed(c.part(0), gradient))
                  .times(Matrix.fromParts(sites.size(), 1, slope.re(), slope.im())));
    }
    return sum;
  }
}
