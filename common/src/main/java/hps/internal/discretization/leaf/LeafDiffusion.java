package hps.internal.discretization.leaf;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.mesh.EllipticityCheck;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.apache.commons.numbers.complex.Complex;

/**
 * The coefficient a of -div(a grad u) on one leaf, as a reference value times the exponential of a
 * polynomial. That form cannot change sign where a is rough, and it knows only the leaf's inside,
 * so that a may jump on the edges.
 */
public record LeafDiffusion(Complex reference, Matrix exponent, int order) {

  static LeafDiffusion onLeaf(Operator operator, Formula a, ElementMap shape, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    SamplePoints sites = shape.medium(nodes, nodes);
    Matrix samples = Pointwise.simplified(Projection.sample(a, sites));
    new EllipticityCheck(operator).check(samples, Pointwise.ZERO, samples, sites);
    Complex reference = Pointwise.at(samples, 0);
    Matrix exponent =
        Projection.onLeaf(a, shape, order, v -> Pointwise.map(v, z -> z.divide(reference).log()));
    if (exponent.maxAbs() == Double.POSITIVE_INFINITY) {
      throw a.origin().refuse("the operator is not elliptic where this is 0; keep it away from 0");
    }
    return new LeafDiffusion(reference, exponent, order);
  }

  /** From values at the Gauss nodes that are not zero. */
  public static LeafDiffusion ofSamples(Matrix samples, int order) {
    Complex reference = Pointwise.at(samples, 0);
    return new LeafDiffusion(
        reference, Pointwise.map(samples, z -> z.divide(reference).log()), order);
  }

  public Matrix inside() {
    return values(exponent);
  }

  /** On the sides, as a side column or a constant. */
  Matrix onSides() {
    if (Pointwise.isConstant(exponent)) {
      return inside();
    }
    Matrix ends = ReferenceLeaf.of(order).inner().at(-1, 1);
    Matrix grid = exponent.reshaped(order, order);
    Matrix sides = Matrix.beside(ends.times(grid).transposed(), grid.times(ends.transposed()));
    return values(sides.reshaped(4 * order, 1));
  }

  VectorField gradient(Metric metric) {
    if (Pointwise.isConstant(exponent)) {
      return VectorField.ZERO;
    }
    LagrangeBasis basis = ReferenceLeaf.of(order).inner();
    Matrix same = Matrix.identity(order);
    return metric
        .gradient(0)
        .times(Kronecker.apply(basis.derivative(), same, exponent))
        .plus(metric.gradient(1).times(Kronecker.apply(same, basis.derivative(), exponent)))
        .times(inside());
  }

  /** Where the polynomial has some values. */
  public Matrix values(Matrix exponents) {
    return Pointwise.times(Pointwise.map(exponents, Complex::exp), Pointwise.constant(reference));
  }
}
