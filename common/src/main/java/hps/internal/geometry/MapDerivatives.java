package hps.internal.geometry;

import hps.internal.dense.Matrix;
import hps.internal.formula.Formula;
import hps.internal.formula.Sites;
import hps.internal.model.Domain.ParameterMap;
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

  Vectors at(int byS, int byT, Sites parameters) {
    ParameterMap map = table[byS][byT];
    return new Vectors(values(map.x(), parameters), values(map.y(), parameters));
  }

  /** A derivative along one axis alone. */
  Vectors along(int axis, int times, Sites parameters) {
    return axis == 0 ? at(times, 0, parameters) : at(0, times, parameters);
  }

  /** The map itself, with an entry for every site. */
  Sites points(Sites parameters) {
    return Sites.scattered(
        table[0][0].x().at(parameters).re(), table[0][0].y().at(parameters).re());
  }

  private static Matrix values(Formula formula, Sites sites) {
    return formula.isConstant()
        ? Matrix.column(formula.constantValue().real())
        : Matrix.column(formula.at(sites).re());
  }
}
