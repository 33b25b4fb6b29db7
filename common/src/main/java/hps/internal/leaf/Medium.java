package hps.internal.leaf;

import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.formula.Formula;
import hps.internal.formula.Sites;
import hps.internal.geometry.Metric;
import hps.internal.geometry.Projection;
import hps.internal.geometry.Shape;
import hps.internal.geometry.Vectors;
import hps.internal.mesh.Ellipticity;
import hps.internal.model.Equation;
import hps.internal.model.Operator;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.Tensor;
import java.util.function.UnaryOperator;

/**
 * The coefficients of -c11 uxx - 2 c12 uxy - c22 uyy + drift . grad u + c u at some points of a
 * leaf. Each is a column, or a constant.
 */
public record Medium(Matrix c11, Matrix c12, Matrix c22, Vectors drift, Matrix c) {

  /** At the Gauss nodes, where the metric is given. */
  public static Medium onLeaf(Operator operator, Shape shape, Metric metric, int order) {
    Equation equation = operator.equation();
    Vectors drift =
        new Vectors(
            Projection.onLeaf(equation.c1(), shape, order),
            Projection.onLeaf(equation.c2(), shape, order));
    Matrix c = Projection.onLeaf(equation.c(), shape, order);
    Formula diffusion = equation.diffusion();
    if (diffusion != null) {
      Diffusion a = Diffusion.onLeaf(operator, diffusion, shape, order);
      Matrix values = a.inside();
      return new Medium(
          values, Pointwise.ZERO, values, drift.plus(a.gradient(metric).times(-1)), c);
    }
    // These are sampled even when rough, since a projection's overshoot could change their sign.
    double[] nodes = Gauss.rule(order).nodes();
    Sites sites = shape.medium(nodes, nodes);
    Matrix c11 = Pointwise.simplified(Projection.sample(equation.c11(), sites));
    Matrix c12 = Pointwise.simplified(Projection.sample(equation.c12(), sites));
    Matrix c22 = Pointwise.simplified(Projection.sample(equation.c22(), sites));
    new Ellipticity(operator).check(c11, c12, c22, sites);
    return new Medium(c11, c12, c22, drift, c);
  }

  /** From the Gauss nodes to a tensor grid, by the given interpolation along each axis. */
  public Medium interpolated(Matrix alongXi, Matrix alongEta) {
    UnaryOperator<Matrix> move =
        v -> Pointwise.isConstant(v) ? v : Tensor.apply(alongXi, alongEta, v);
    return new Medium(
        move.apply(c11),
        move.apply(c12),
        move.apply(c22),
        new Vectors(move.apply(drift.x()), move.apply(drift.y())),
        move.apply(c));
  }

  /** The highest derivative with a coefficient that is not the constant zero; -1 if none has. */
  public int differentialOrder() {
    if (!Pointwise.isZero(c11) || !Pointwise.isZero(c12) || !Pointwise.isZero(c22)) {
      return 2;
    }
    return !Pointwise.isZero(drift.x()) || !Pointwise.isZero(drift.y())
        ? 1
        : Pointwise.isZero(c) ? -1 : 0;
  }

  /** The matrix of second-order coefficients times a vector. */
  public Vectors principalTimes(Vectors v) {
    return new Vectors(c11, c12).times(v.x()).plus(new Vectors(c12, c22).times(v.y()));
  }
}
