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
}
