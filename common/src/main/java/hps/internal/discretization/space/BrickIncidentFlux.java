package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.load.LeafColumns;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an incident wave w gives the scattered field where the diffusion a may jump: as in the
 * plane, a dw/dn is a known part of each flux, and grad a . grad w a load.
 */
record BrickIncidentFlux(List<Formula> gradient) {
  /**
   * The slope of a wave in layers jumps too, so it is extrapolated from this far inside a face, and
   * twice as far.
   */
  private static final double INSIDE = 1e-7;

  /** Null if the forcing has no such term. */
  static @Nullable BrickIncidentFlux of(Operator operator, Forcing forcing) {
    return forcing.incident() == null || !operator.equation().diffusionMayJump()
        ? null
        : new BrickIncidentFlux(
            IntStream.range(0, 3).mapToObj(forcing.incident()::derivative).toList());
  }

  /** One column, for a leaf of the domain. */
  LeafRightHandSide on(SpaceDiscretization d, BrickBoundary boundary, BrickCoefficients medium) {
    BrickMap shape = boundary.shape();
    double[] nodes = Gauss.rule(boundary.order()).nodes();
    int face = boundary.cube().faceSize();
    SamplePoints sites = shape.medium(BrickMap.grid(nodes));
    LeafColumns load = new LeafColumns(sites.size(), 1);
    for (int axis = 0; axis < 3; axis++) {
      // Without convection, the drift is minus the gradient of a.
      Matrix drift = medium.first().get(axis);
      if (!Pointwise.isZero(drift)) {
        load.add(
            0,
            0,
            Pointwise.expanded(
                    Pointwise.times(Projection.sample(gradient.get(axis), sites), drift),
                    sites.size())
                .scaled(-1));
      }
    }
    LeafColumns fluxes = new LeafColumns(Brick.SIDES * face, 1);
    for (int side : boundary.openSides()) {
      Matrix perDiffusion = fluxPerDiffusion(d, boundary, side);
      fluxes.add(
          side * face,
          0,
          perDiffusion == null ? null : Pointwise.times(perDiffusion, boundary.diffusion(side)));
    }
    Traces known =
        boundary.onEdges(new Traces(Matrix.zeros(Brick.SIDES * face, 1, false), fluxes.orZeros()));
    return new LeafRightHandSide(
        load.orNull(), null, boundary.incoming(known), boundary.outgoing(known));
  }

  /**
   * On an open side; null toward a layer, into which the medium continues without a jump, and where
   * the wave is not followed.
   */
  @Nullable Matrix fluxPerDiffusion(SpaceDiscretization d, BrickBoundary boundary, int side) {
    int axis = side / 2;
    int sign = BrickBoundary.sign(side);
    Brick across =
        boundary
            .leaf()
            .with(
                axis,
                Math.floorMod(boundary.leaf().index(axis) + sign, d.axes().get(axis).count()));
    if (!d.shape(across).isInDomain()) {
      return null;
    }
    BrickMap shape = boundary.shape();
    double[] nodes = Gauss.rule(boundary.order()).nodes();
    DoubleFunction<Matrix> slope =
        depth ->
            Pointwise.expanded(
                Projection.sample(
                    gradient.get(axis),
                    shape.medium(BrickMap.grid(nodes, axis, sign * (1 - depth)))),
                boundary.cube().faceSize());
    return Pointwise.times(
        slope.apply(INSIDE).scaled(2).minus(slope.apply(2 * INSIDE)).scaled(sign),
        shape.area(axis));
  }

  /** The load's change, for that of the drift along each axis. */
  Tangent loadTangent(BrickBoundary boundary, List<Tangent> drift) {
    SamplePoints sites =
        boundary.shape().medium(BrickMap.grid(Gauss.rule(boundary.order()).nodes()));
    return IntStream.range(0, 3)
        .mapToObj(axis -> drift.get(axis).times(Projection.sample(gradient.get(axis), sites)))
        .reduce(Tangent.ZERO, Tangent::minus);
  }
}
