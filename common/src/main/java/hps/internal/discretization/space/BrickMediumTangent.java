package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.LeafDiffusion;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The tangent of a leaf's {@link BrickCoefficients}, in x, y and z.
 *
 * @param second one for all axes if the medium is isotropic
 * @param exponent the diffusion's relative change
 */
record BrickMediumTangent(
    ReferenceCube cube,
    List<Tangent> second,
    List<Tangent> mixed,
    List<Tangent> first,
    Tangent c,
    Tangent exponent) {
  static BrickMediumTangent on(ModelChange model, SpaceDiscretization d, BrickMap shape) {
    Equation e = d.operator().equation();
    int q = d.order();
    SamplePoints sites = shape.medium(BrickMap.grid(Gauss.rule(q).nodes()));
    Tangent exponent =
        e.diffusion() == null
            ? Tangent.ZERO
            : Projection.tangentOnBrick(model, e.diffusion(), shape, q, true);
    List<Tangent> first =
        new ArrayList<>(
            each(axis -> Projection.tangentOnBrick(model, e.first(axis), shape, q, false)));
    List<Tangent> second;
    if (exponent.isZero()) {
      second =
          d.isIsotropic()
              ? List.of(model.of(e.c11(), sites))
              : each(axis -> model.of(e.second(axis, axis), sites));
    } else {
      Matrix a =
          Pointwise.expanded(BrickCoefficients.diffusion(d.operator(), shape, q), sites.size());
      Matrix logarithm = LeafDiffusion.ofSamples(a, q).exponent();
      second = List.of(exponent.times(a));
      for (int axis = 0; axis < 3; axis++) {
        // The drift is minus a times the slope of its logarithm.
        List<Matrix> slope =
            BrickMap.along(axis, ReferenceLeaf.of(q).inner().derivative(), Matrix.identity(q));
        Tangent relative =
            exponent.under(slope).plus(exponent.times(Kronecker.apply(slope, logarithm)));
        first.set(
            axis,
            first
                .get(axis)
                .minus(relative.times(Pointwise.times(a, Pointwise.reciprocal(shape.half(axis))))));
      }
    }
    return new BrickMediumTangent(
        new ReferenceCube(q),
        second,
        each(axis -> model.of(e.second(axis, (axis + 1) % 3), sites)),
        first,
        Projection.tangentOnBrick(model, e.c(), shape, q, false),
        exponent);
  }

  private static List<Tangent> each(IntFunction<Tangent> alongAxis) {
    return IntStream.range(0, 3).mapToObj(alongAxis).toList();
  }

  /** The diffusion's relative change at a side's Gauss nodes. */
  Tangent exponentOn(int side) {
    return exponent.isZero() ? exponent : exponent.under(cube.extrapolation(side));
  }

  /** The change of the leaf's equations, for nodal columns that stay. */
  Tangent equations(BrickMap shape, Matrix nodal) {
    List<Matrix> none = Collections.nCopies(3, Pointwise.ZERO);
    Matrix inside = ReferenceLeaf.of(cube.order()).inside();
    Tangent sum = c.times(() -> Kronecker.apply(BrickMap.along(0, inside, inside), nodal));
    for (int axis = 0; axis < 3; axis++) {
      List<Matrix> unit = BrickMap.along(axis, Pointwise.ONE, Pointwise.ZERO);
      if (axis < second.size()) {
        List<Matrix> diagonal = second.size() == 1 ? Collections.nCopies(3, Pointwise.ONE) : unit;
        sum = sum.plus(second.get(axis).times(() -> applied(diagonal, none, none, shape, nodal)));
      }
      sum =
          sum.plus(mixed.get(axis).times(() -> applied(none, unit, none, shape, nodal)))
              .plus(first.get(axis).times(() -> applied(none, none, unit, shape, nodal)));
    }
    return sum;
  }

  private Matrix applied(
      List<Matrix> ofSecond,
      List<Matrix> ofMixed,
      List<Matrix> ofFirst,
      BrickMap shape,
      Matrix nodal) {
    return new BrickCoefficients(cube.order(), ofSecond, ofMixed, ofFirst, Pointwise.ZERO)
        .onReference(shape)
        .equations(nodal);
  }
}
