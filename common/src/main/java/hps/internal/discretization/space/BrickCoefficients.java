package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.LeafDiffusion;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * The operator on a leaf in space, at its Gauss nodes. Each coefficient is a column, or a constant.
 *
 * @param second the factor of minus the second derivative along each axis
 * @param mixed that of minus twice the derivative along each axis and the next, cyclically
 * @param first that of the first derivative along each axis
 */
record BrickCoefficients(
    int order, List<Matrix> second, List<Matrix> mixed, List<Matrix> first, Matrix c) {
  /** In x, y and z. */
  static BrickCoefficients on(Operator operator, BrickMap shape, int order) {
    Equation equation = operator.equation();
    SamplePoints sites = shape.medium(BrickMap.grid(Gauss.rule(order).nodes()));
    // Second-order terms are sampled even when rough, since a projection's overshoot could change
    // their sign.
    Function<Formula, Matrix> sample = own -> Pointwise.simplified(Projection.sample(own, sites));
    List<Matrix> second =
        equation.diffusion() == null
            ? each(axis -> sample.apply(equation.second(axis, axis)))
            : Collections.nCopies(3, diffusion(operator, shape, order));
    List<Matrix> mixed = each(axis -> sample.apply(equation.second(axis, (axis + 1) % 3)));
    requireElliptic(operator, second, mixed, sites, true);
    List<Matrix> first = each(axis -> Projection.onBrick(equation.first(axis), shape, order));
    if (equation.diffusion() != null && !Pointwise.isConstant(second.get(0))) {
      Matrix exponent = LeafDiffusion.ofSamples(second.get(0), order).exponent();
      Matrix slope = ReferenceLeaf.of(order).inner().derivative();
      List<Matrix> drift = first;
      first =
          each(
              axis ->
                  Pointwise.minus(
                      drift.get(axis),
                      Pointwise.product(
                          Kronecker.apply(
                              BrickMap.along(axis, slope, Matrix.identity(order)), exponent),
                          second.get(0),
                          Pointwise.reciprocal(shape.half(axis)))));
    }
    return new BrickCoefficients(
        order, second, mixed, first, Projection.onBrick(equation.c(), shape, order));
  }

  /** At the Gauss nodes. Its logarithm is projected, as in the plane, so that it keeps its sign. */
  static Matrix diffusion(Operator operator, BrickMap shape, int order) {
    Formula a = operator.equation().diffusion();
    Matrix samples =
        Pointwise.simplified(
            Projection.sample(a, shape.medium(BrickMap.grid(Gauss.rule(order).nodes()))));
    if (a.grids().isEmpty()) {
      return samples;
    }
    Complex reference = Pointwise.at(samples, 0);
    Matrix exponent =
        Projection.onBrick(
            a, shape, order, values -> Pointwise.map(values, z -> z.divide(reference).log()));
    if (!Double.isFinite(exponent.maxAbs())
        || IntStream.range(0, samples.size())
            .anyMatch(k -> !(Pointwise.at(samples, k).divide(reference).real() > 0))) {
      throw a.origin()
          .refuse(
              "the operator is not elliptic where this is 0 or changes sign; keep it away from 0");
    }
    return new LeafDiffusion(reference, exponent, order).inside();
  }

  private static List<Matrix> each(IntFunction<Matrix> alongAxis) {
    return IntStream.range(0, 3).mapToObj(alongAxis).toList();
  }

  /** At points of the whole domain. */
  static void requireElliptic(Operator operator, SamplePoints sites) {
    Equation equation = operator.equation();
    requireElliptic(
        operator,
        each(axis -> Projection.sample(equation.second(axis, axis), sites)),
        each(axis -> Projection.sample(equation.second(axis, (axis + 1) % 3), sites)),
        sites,
        false);
  }

  /**
   * The real part of the matrix over c11 must be positive definite. Within one leaf, c11 must not
   * turn round either.
   */
  private static void requireElliptic(
      Operator operator,
      List<Matrix> second,
      List<Matrix> mixed,
      SamplePoints sites,
      boolean oneLeaf) {
    int count =
        Stream.concat(second.stream(), mixed.stream()).mapToInt(Matrix::size).max().orElseThrow();
    Matrix inverse = Pointwise.reciprocal(second.get(0));
    UnaryOperator<Matrix> ratio = own -> Pointwise.expanded(Pointwise.times(own, inverse), count);
    List<Matrix> diagonal = each(axis -> ratio.apply(second.get(axis)));
    List<Matrix> off = each(axis -> ratio.apply(mixed.get(axis)));
    Matrix turn = ratio.apply(Pointwise.constant(Pointwise.at(second.get(0), 0)));
    for (int k = 0; k < count; k++) {
      double minor = diagonal.get(1).re(k) - Math.pow(off.get(0).re(k), 2);
      double coupling = off.get(1).re(k) - off.get(0).re(k) * off.get(2).re(k);
      if (!(minor > 0
          && minor * (diagonal.get(2).re(k) - Math.pow(off.get(2).re(k), 2)) > coupling * coupling
          && (!oneLeaf || turn.re(k) > 0))) {
        throw operator.refuse(
            "equation",
            "the operator is not elliptic at "
                + Formula.show(sites.position(k))
                + "; the matrix of c11 to c33, or the diffusion, must be definite, with one sign within each leaf");
      }
    }
  }

  /** The same in the leaf's reference coordinates. */
  BrickCoefficients onReference(BrickMap shape) {
    List<Matrix> inverse = each(axis -> Pointwise.reciprocal(shape.half(axis)));
    return new BrickCoefficients(
        order,
        each(axis -> Pointwise.product(second.get(axis), inverse.get(axis), inverse.get(axis))),
        each(
            axis ->
                Pointwise.product(mixed.get(axis), inverse.get(axis), inverse.get((axis + 1) % 3))),
        each(axis -> Pointwise.product(first.get(axis), inverse.get(axis))),
        c);
  }

  List<Matrix> all() {
    return Stream.of(second, mixed, first, List.of(c)).flatMap(List::stream).toList();
  }

  /** Whether only c varies, and no term couples two axes. */
  boolean isSeparableButForC() {
    return second.stream().allMatch(Pointwise::isConstant)
        && Stream.concat(mixed.stream(), first.stream()).allMatch(Pointwise::isZero);
  }

  /** The operator applied to nodal columns, at the Gauss nodes. */
  Matrix apply(Matrix nodal) {
    ReferenceLeaf leaf = ReferenceLeaf.of(order);
    Matrix sum =
        Pointwise.times(Kronecker.apply(BrickMap.along(0, leaf.inside(), leaf.inside()), nodal), c);
    for (int axis = 0; axis < 3; axis++) {
      sum =
          sum.minus(term(second.get(axis), axis, leaf.second(), leaf.inside(), nodal))
              .minus(term(mixed.get(axis), axis, leaf.first(), leaf.first().scaled(2), nodal))
              .plus(term(first.get(axis), axis, leaf.first(), leaf.inside(), nodal));
    }
    return sum;
  }

  /** The leaf's own equations, applied to nodal columns. */
  Matrix equations(Matrix nodal) {
    return apply(nodal).minus(leftToFluxes(nodal));
  }

  /**
   * The part of {@link #apply} that the leaf's equations leave to the fluxes, as in the plane; null
   * without mixed terms.
   */
  @Nullable Matrix leftToFluxes(Matrix nodal) {
    ReferenceLeaf leaf = ReferenceLeaf.of(order);
    Matrix rest = leaf.inner().derivative().times(leaf.inside()).minus(leaf.first());
    Matrix sum = null;
    for (int axis = 0; axis < 3; axis++) {
      sum = Matrix.sum(sum, term(mixed.get(axis), axis, leaf.first(), rest, nodal));
      sum = Matrix.sum(sum, term(mixed.get(axis), axis, rest, leaf.first(), nodal));
    }
    return sum;
  }

  /** A coefficient times one matrix along an axis and another along the next; null for zero. */
  private @Nullable Matrix term(
      Matrix coefficient, int axis, Matrix own, Matrix next, Matrix nodal) {
    if (Pointwise.isZero(coefficient)) {
      return null;
    }
    List<Matrix> lines =
        new ArrayList<>(BrickMap.along(axis, own, ReferenceLeaf.of(order).inside()));
    lines.set((axis + 1) % 3, next);
    return Pointwise.times(Kronecker.apply(lines, nodal), coefficient);
  }
}
