package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.mesh.EllipticityCheck;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * The coefficients of -c11 uxx - 2 c12 uxy - c22 uyy + drift . grad u + c u at some points of a
 * leaf. Each is a column, or a constant.
 */
public record PdeCoefficients(Matrix c11, Matrix c12, Matrix c22, VectorField drift, Matrix c) {

  /** At the Gauss nodes, where the metric is given. */
  public static PdeCoefficients onLeaf(
      Operator operator, ElementMap shape, Metric metric, int order) {
    Equation equation = operator.equation();
    VectorField drift =
        new VectorField(
            Projection.onLeaf(equation.c1(), shape, order),
            Projection.onLeaf(equation.c2(), shape, order));
    Matrix c = Projection.onLeaf(equation.c(), shape, order);
    Formula diffusion = equation.diffusion();
    if (diffusion != null) {
      LeafDiffusion a = LeafDiffusion.onLeaf(operator, diffusion, shape, order);
      Matrix values = a.inside();
      return new PdeCoefficients(
          values, Pointwise.ZERO, values, drift.plus(a.gradient(metric).times(-1)), c);
    }
    // These are sampled even when rough, since a projection's overshoot could change their sign.
    double[] nodes = Gauss.rule(order).nodes();
    SamplePoints sites = shape.medium(nodes, nodes);
    Matrix c11 = Pointwise.simplified(Projection.sample(equation.c11(), sites));
    Matrix c12 = Pointwise.simplified(Projection.sample(equation.c12(), sites));
    Matrix c22 = Pointwise.simplified(Projection.sample(equation.c22(), sites));
    new EllipticityCheck(operator).check(c11, c12, c22, sites);
    return new PdeCoefficients(c11, c12, c22, drift, c);
  }

  /**
   * The drift -c11 / x that the third dimension of an axisymmetric problem adds, at the Gauss
   * nodes.
   */
  static VectorField driftFromTheAxis(Matrix c11, ElementMap shape, Metric metric, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    return new VectorField(
        Pointwise.times(Pointwise.reciprocal(shape.radii(nodes, nodes, metric)), c11.scaled(-1)),
        Pointwise.ZERO);
  }

  /** With a further drift. */
  public PdeCoefficients withDrift(VectorField more) {
    return new PdeCoefficients(c11, c12, c22, drift.plus(more), c);
  }

  /** From the Gauss nodes to a tensor grid, by the given interpolation along each axis. */
  public PdeCoefficients interpolated(Matrix alongXi, Matrix alongEta) {
    UnaryOperator<Matrix> move =
        v -> Pointwise.isConstant(v) ? v : Kronecker.apply(alongXi, alongEta, v);
    return new PdeCoefficients(
        move.apply(c11),
        move.apply(c12),
        move.apply(c22),
        new VectorField(move.apply(drift.x()), move.apply(drift.y())),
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
  public VectorField principalTimes(VectorField v) {
    return new VectorField(c11, c12).times(v.x()).plus(new VectorField(c12, c22).times(v.y()));
  }

  /** These plus a multiple of others. */
  public PdeCoefficients plus(Matrix factor, PdeCoefficients other) {
    BinaryOperator<Matrix> add = (own, more) -> Pointwise.sum(own, Pointwise.product(more, factor));
    return new PdeCoefficients(
        add.apply(c11, other.c11),
        add.apply(c12, other.c12),
        add.apply(c22, other.c22),
        drift.plus(other.drift.times(factor)),
        add.apply(c, other.c));
  }

  /** The six constants c11, c12, c22, the drift's two components and c. */
  public static PdeCoefficients of(double... values) {
    IntFunction<Matrix> at = k -> Matrix.column(values[k]);
    return new PdeCoefficients(
        at.apply(0),
        at.apply(1),
        at.apply(2),
        new VectorField(at.apply(3), at.apply(4)),
        at.apply(5));
  }
}
