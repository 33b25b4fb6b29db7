package hps.internal.geometry;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;

/** The derivatives of a leaf's position by its reference coordinates xi and eta, at some points. */
public record Metric(
    Vectors byXi, Vectors byEta, Vectors byXiXi, Vectors byXiEta, Vectors byEtaEta) {

  public Vectors by(int axis) {
    return axis == 0 ? byXi : byEta;
  }

  public Matrix determinant() {
    return byXi.cross(byEta);
  }

  /** The gradient in the plane of xi (0) or eta (1). */
  public Vectors gradient(int axis) {
    Vectors normal = axis == 0 ? byEta.turned().times(-1) : byXi.turned();
    return normal.times(Pointwise.reciprocal(determinant()));
  }
}
