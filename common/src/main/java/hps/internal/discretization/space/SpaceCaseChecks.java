package hps.internal.discretization.space;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.load.LoadCase;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;
import java.util.stream.IntStream;

/** What is refused or doubted in the data of cases in space. */
public final class SpaceCaseChecks {
  private SpaceCaseChecks() {}

  public static void requireSolvable(SpaceDiscretization d, List<LoadCase> cases) {
    Operator operator = d.operator();
    if (!d.isIsotropic() && cases.stream().anyMatch(own -> !own.shots().isEmpty())) {
      throw operator.refuse(
          "sources",
          "in three dimensions a point source needs a diffusion, or c11 = c22 = c33 and no mixed terms; give a narrow load instead");
    }
  }

  /** A warning for each absorbing side at which something still scatters. */
  public static List<String> onScatterers(Operator operator, Forcing forcing) {
    return IntStream.range(0, Brick.SIDES)
        .filter(
            side ->
                forcing.incident() != null
                    && operator.kind(side) == BoundaryCondition.Kind.ABSORBING
                    && scattersAt(operator, forcing, side))
        .mapToObj(
            side ->
                operator.domain().key(side)
                    + ": the scatterer reaches this absorbing side, and what the medium beyond it would scatter is left out; enlarge the domain until the scatterer ends inside it. Only flat layers under a plane wave may go on")
        .toList();
  }

  private static boolean scattersAt(Operator operator, Forcing forcing, int side) {
    SamplePoints sites = operator.domain().samplesOn(side);
    Matrix diffusion = Projection.sample(operator.equation().c11(), sites);
    // The wave of flat layers jumps with them, and is all that they scatter.
    if (operator.equation().diffusionMayJump()
        && !forcing.incident().mayJump()
        && Pointwise.minus(diffusion, diffusion.rowRange(0, 1)).maxAbs()
            > 1e-5 * diffusion.maxAbs()) {
      return true;
    }
    return Projection.sample(forcing.load(), sites).maxAbs()
        > 1e-5
            * Projection.sample(operator.equation().c().times(forcing.incident()), sites).maxAbs();
  }

  /** Whether a source lies on a side whose condition is about the value alone. */
  public static boolean isMute(SpaceDiscretization d, LoadCase.PointSource source) {
    double[] at = source.position();
    Brick leaf = d.leafAt(at);
    return IntStream.range(0, Brick.SIDES)
        .filter(
            side ->
                !d.isOpen(leaf, side)
                    && BrickBoundary.sign(side) * d.shape(leaf).reference(side / 2, at[side / 2])
                        > 1 - 1e-12)
        .anyMatch(side -> new BrickBoundary(d, leaf).wall(side).isDirichlet());
  }
}
