package hps.internal.discretization.geometry;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Domain.ParameterMap;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/** A user's map with its derivatives up to the third, found symbolically. */
final class MapDerivatives implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int HIGHEST = 3;

  /** By the number of derivatives in s, then in t. */
  private final ParameterMap[][] table = new ParameterMap[HIGHEST + 1][HIGHEST + 1];

  MapDerivatives(ParameterMap map) {
    table[0][0] = map;
    for (int byS = 0; byS <= HIGHEST; byS++) {
      for (int byT = byS == 0 ? 1 : 0; byS + byT <= HIGHEST; byT++) {
        if (byS + byT < HIGHEST || byS == 0 || byT == 0) {
          int axis = byT > 0 ? 1 : 0;
          ParameterMap lower = axis == 1 ? table[byS][byT - 1] : table[byS - 1][0];
          table[byS][byT] =
              new ParameterMap(lower.x().derivative(axis), lower.y().derivative(axis));
        }
      }
    }
  }

  VectorField at(int byS, int byT, SamplePoints parameters) {
    ParameterMap map = table[byS][byT];
    return new VectorField(values(map.x(), parameters), values(map.y(), parameters));
  }

  /** A derivative along one axis alone. */
  VectorField along(int axis, int times, SamplePoints parameters) {
    return axis == 0 ? at(times, 0, parameters) : at(0, times, parameters);
  }

  /** The map itself, with an entry for every site. */
  SamplePoints points(SamplePoints parameters) {
    return SamplePoints.scattered(
        table[0][0].x().at(parameters).re(), table[0][0].y().at(parameters).re());
  }

  private static Matrix values(Formula formula, SamplePoints sites) {
    return formula.isConstant()
        ? Matrix.column(formula.constantValue().real())
        : Matrix.column(formula.at(sites).re());
  }
}
