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
import hps.internal.model.Operator;
import hps.internal.spectral.Basis;
import hps.internal.spectral.Gauss;
import hps.internal.spectral.ReferenceLeaf;
import hps.internal.spectral.Tensor;
import org.apache.commons.numbers.complex.Complex;

/**
 * The coefficient a of -div(a grad u) on one leaf, as a reference value times the exponential of a
 * polynomial. That form cannot change sign where a is rough, and it knows only the leaf's inside,
 * so that a may jump on the edges.
 */
record Diffusion(Complex reference, Matrix exponent, int order) {

  static Diffusion onLeaf(Operator operator, Formula a, Shape shape, int order) {
    double[] nodes = Gauss.rule(order).nodes();
    Sites sites = shape.medium(nodes, nodes);
    Matrix samples = Pointwise.simplified(Projection.sample(a, sites));
    new Ellipticity(operator).check(samples, Pointwise.ZERO, samples, sites);
    Complex reference = Pointwise.at(samples, 0);
    Matrix exponent =
        Projection.onLeaf(a, shape, order, v -> Pointwise.map(v, z -> z.divide(reference).log()));
    if (exponent.maxAbs() == Double.POSITIVE_INFINITY) {
      throw a.origin().refuse("the operator is not elliptic where this is 0; keep it away from 0");
    }
    return new Diffusion(reference, exponent, order);
  }

  Matrix inside() {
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

  Vectors gradient(Metric metric) {
    if (Pointwise.isConstant(exponent)) {
      return Vectors.ZERO;
    }
    Basis basis = ReferenceLeaf.of(order).inner();
    Matrix same = Matrix.identity(order);
    return metric
        .gradient(0)
        .times(Tensor.apply(basis.derivative(), same, exponent))
        .plus(metric.gradient(1).times(Tensor.apply(same, basis.derivative(), exponent)))
        .times(inside());
  }

  private Matrix values(Matrix exponents) {
    return Pointwise.times(Pointwise.map(exponents, Complex::exp), Pointwise.constant(reference));
  }
}
