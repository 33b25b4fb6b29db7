package hps.internal.geometry;

import static hps.internal.dense.Pointwise.minus;
import static hps.internal.dense.Pointwise.product;
import static hps.internal.dense.Pointwise.reciprocal;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Sites;
import hps.internal.model.Rectangle;
import java.io.Serializable;

/**
 * The unit direction in which a mapped domain continues beyond one side. It is the normal where the
 * side is convex or straight. Normals of any other side would cross, so there it is their mean.
 */
final class Outward implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLES = 256;

  /** The direction, and its derivatives by the parameter along the side. */
  record Directions(Vectors value, Vectors first, Vectors second) {
    static final Directions NONE = new Directions(Vectors.ZERO, Vectors.ZERO, Vectors.ZERO);
  }

  private final MapDerivatives map;
  private final int along;

  /** The quarter turn, 1 or -1, that takes the side's tangent to its outward normal. */
  private final int turn;

  private final boolean convex;
  private final double meanX;
  private final double meanY;

  Outward(MapDerivatives map, Rectangle bounds, int side, int orientation) {
    this.map = map;
    along = 1 - side / 2;
    turn = orientation * (side == 0 || side == 3 ? 1 : -1);
    double[] across = {side % 2 == 0 ? bounds.min(side / 2) : bounds.max(side / 2)};
    double[] line = MappedChart.midpoints(bounds, along, SAMPLES);
    Sites sites = along == 0 ? Sites.tensor(line, across) : Sites.tensor(across, line);
    Vectors tangent = map.along(along, 1, sites);
    Matrix bending =
        product(tangent.cross(map.along(along, 2, sites)), reciprocal(tangent.dot(tangent)));
    boolean bendsOutward = false;
    double x = 0;
    double y = 0;
    for (int k = 0; k < SAMPLES; k++) {
      bendsOutward |= turn * Pointwise.at(bending, k).real() * bounds.length(along) > 1e-9;
      x -= turn * Pointwise.at(tangent.y(), k).real();
      y += turn * Pointwise.at(tangent.x(), k).real();
    }
    convex = !bendsOutward;
    meanX = x / Math.hypot(x, y);
    meanY = y / Math.hypot(x, y);
  }

  /** Whether the continuation leaves the domain at each of these parameters on the side. */
  boolean leaves(Sites parameters) {
    Vectors normal = map.along(along, 1, parameters).turned().times(turn);
    Matrix cosine = normal.dot(at(parameters).value());
    for (int k = 0; k < cosine.size(); k++) {
      if (!(cosine.re(k) > 0.2 * Math.sqrt(Pointwise.at(normal.dot(normal), k).real()))) {
        return false;
      }
    }
    return true;
  }

  Directions at(Sites parameters) {
    if (!convex) {
      Vectors mean = new Vectors(Matrix.column(meanX), Matrix.column(meanY));
      return new Directions(mean, Vectors.ZERO, Vectors.ZERO);
    }
    Vectors v = map.along(along, 1, parameters);
    Vectors dv = map.along(along, 2, parameters);
    Matrix overSquare = reciprocal(v.dot(v));
    Vectors normal = v.turned().times(Pointwise.sqrt(overSquare).scaled(turn));
    Matrix rate = product(v.cross(dv), overSquare);
    Matrix rateOfRate =
        product(
            minus(v.cross(map.along(along, 3, parameters)), product(rate, v.dot(dv)).scaled(2)),
            overSquare);
    return new Directions(
        normal,
        normal.turned().times(rate),
        normal.turned().times(rateOfRate).plus(normal.times(product(rate, rate).scaled(-1))));
  }
}
