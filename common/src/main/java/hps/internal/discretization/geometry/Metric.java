package hps.internal.discretization.geometry;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;

/** The derivatives of a leaf's position by its reference coordinates xi and eta, at some points. */
public record Metric(
    VectorField byXi,
    VectorField byEta,
    VectorField byXiXi,
    VectorField byXiEta,
    VectorField byEtaEta) {

  public VectorField by(int axis) {
    return axis == 0 ? byXi : byEta;
  }

  public Matrix determinant() {
    return byXi.cross(byEta);
  }

  /** The gradient in the plane of xi (0) or eta (1). */
  public VectorField gradient(int axis) {
    VectorField normal = axis == 0 ? byEta.turned().times(-1) : byXi.turned();
    return normal.times(Pointwise.reciprocal(determinant()));
  }

  /** Of this map after another, by the chain rule. */
  Metric after(Metric inner) {
    return new Metric(
        first(inner.byXi),
        first(inner.byEta),
        second(inner.byXi, inner.byXi).plus(first(inner.byXiXi)),
        second(inner.byXi, inner.byEta).plus(first(inner.byXiEta)),
        second(inner.byEta, inner.byEta).plus(first(inner.byEtaEta)));
  }

  private VectorField first(VectorField v) {
    return byXi.times(v.x()).plus(byEta.times(v.y()));
  }

  private VectorField second(VectorField v, VectorField w) {
    return byXiXi
        .times(v.x())
        .plus(byXiEta.times(v.y()))
        .times(w.x())
        .plus(byXiEta.times(v.x()).plus(byEtaEta.times(v.y())).times(w.y()));
  }
}
