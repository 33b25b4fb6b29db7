package hps.internal.discretization.geometry;

import static hps.internal.numerics.dense.Pointwise.minus;
import static hps.internal.numerics.dense.Pointwise.product;
import static hps.internal.numerics.dense.Pointwise.reciprocal;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;

/**
 * The unit direction in which a mapped domain continues beyond one side. It is the normal where the
 * side is convex or straight. Normals of any other side would cross, so there it is their mean.
 */
final class PmlDirection implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SAMPLES = 256;

  /** The direction, and its derivatives by the parameter along the side. */
  record Directions(VectorField value, VectorField first, VectorField second) {
    static final Directions NONE =
        new Directions(VectorField.ZERO, VectorField.ZERO, VectorField.ZERO);
  }

  private final MapDerivatives map;
  private final int along;

  /** The quarter turn, 1 or -1, that takes the side's tangent to its outward normal. */
  private final int turn;

  private final boolean convex;
  private final double meanX;
  private final double meanY;

  PmlDirection(MapDerivatives map, Rectangle bounds, RectangleSide side, int orientation) {
    this.map = map;
    along = side.along();
    turn = orientation * (side == RectangleSide.XMIN || side == RectangleSide.YMAX ? 1 : -1);

    double[] line = MappedChart.midpoints(bounds, along, SAMPLES);
    SamplePoints sites = side.at(bounds.at(side), line, SamplePoints::tensor);
    VectorField tangent = map.along(along, 1, sites);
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
  boolean leaves(SamplePoints parameters) {
    VectorField normal = map.along(along, 1, parameters).turned().times(turn);
    Matrix cosine = normal.dot(at(parameters).value());
    for (int k = 0; k < cosine.size(); k++) {
      if (!(cosine.re(k) > 0.2 * Math.sqrt(Pointwise.at(normal.dot(normal), k).real()))) {
        return false;
      }
    }
    return true;
  }

  Directions at(SamplePoints parameters) {
    if (!convex) {
      VectorField mean = new VectorField(Matrix.column(meanX), Matrix.column(meanY));
      return new Directions(mean, VectorField.ZERO, VectorField.ZERO);
    }
    VectorField v = map.along(along, 1, parameters);
    VectorField dv = map.along(along, 2, parameters);
    Matrix overSquare = reciprocal(v.dot(v));
    VectorField normal = v.turned().times(Pointwise.sqrt(overSquare).scaled(turn));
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
