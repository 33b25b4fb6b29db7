package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What may change between solves on one build, point sources apart.
 *
 * @param load g in A u = g; in a scattering problem it includes the term that the incident wave
 *     gives the scattered field
 * @param boundaryValues the right-hand side of each of the operator's conditions, in their order
 * @param incident added to the computed field to give the result
 * @param exact the true result, if the user knows it
 * @param receivers where the result is wanted, or some of those places; the error is estimated
 *     there too
 */
public record Forcing(
    Formula load,
    List<Formula> boundaryValues,
    @Nullable Formula incident,
    @Nullable Formula exact,
    PointList receivers)
    implements Serializable {
  public Forcing(
      Formula load,
      List<Formula> boundaryValues,
      @Nullable Formula incident,
      @Nullable Formula exact) {
    this(load, boundaryValues, incident, exact, PointList.EMPTY);
  }
}
