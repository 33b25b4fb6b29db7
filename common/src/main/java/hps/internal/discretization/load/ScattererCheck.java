package hps.internal.discretization.load;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks that what scatters an incident wave ends inside the domain, as the layers assume. */
public final class ScattererCheck {
  private static final double[] SAMPLES =
      Matrix.of(11, 1, (k, j) -> -1 + 2 * (k + 0.4871) / 11).data();

  /**
   * A source of the scattered field this small beside the wave scatters nothing that would show.
   */
  private static final double NEGLIGIBLE = 1e-6;

  /** Along a longer side, so many leaves are looked at. */
  private static final int MOST_LEAVES = 4096;

  private ScattererCheck() {}

  /** A warning for each absorbing side at which something still scatters. */
  public static List<String> warnings(Discretization d, Forcing forcing) {
    List<String> warnings = new ArrayList<>();
    for (BoundaryCondition side :
        forcing.incident() == null ? List.<BoundaryCondition>of() : d.operator().conditions()) {
      String fault =
          side.kind() == BoundaryCondition.Kind.ABSORBING
              ? fault(d, forcing, beyond(d.mesh(), side.boundary()))
              : null;
      if (fault != null) {
        warnings.add(
            ("%s: %s this absorbing side, and what the medium beyond it would scatter is left out; enlarge the domain until the scatterer ends inside it."
                    + " Only flat layers under a plane wave may go on, in a domain of x and y")
                .formatted(d.operator().domain().key(side.boundary()), fault));
      }
    }
    return warnings;
  }

  /** The cells just beyond a boundary, which read the medium on it and have every interface. */
  private static List<Cell> beyond(Mesh mesh, int boundary) {
    RectangleSide side =
        RectangleSide.ALL.get(boundary < 4 ? boundary : RectangleSide.XMAX.index());
    Stream<Cell> patches =
        mesh.forest()
            .roots()
            .filter(root -> !mesh.isInDomain(root))
            .filter(
                root ->
                    mesh.shape(root).span(side.axis()).beyond() == side.sign()
                        && !mesh.shape(root).isStretched());
    return Stream.concat(
            boundary < 4 ? mesh.beyond(side, MOST_LEAVES).stream() : Stream.of(), patches)
        .toList();
  }

  private static @Nullable String fault(Discretization d, Forcing forcing, List<Cell> cells) {
    Equation equation = d.operator().equation();
    Formula reference = equation.c().times(forcing.incident());
    double load = 0;
    double scale = 0;
    double wave = 0;
    double walls = 0;
    Matrix diffusion = null;
    double contrast = 0;
    for (Cell cell : cells) {
      SamplePoints points = d.mesh().shape(cell).medium(SAMPLES, SAMPLES);
      load = Math.max(load, Projection.sample(forcing.load(), points).maxAbs());
      scale = Math.max(scale, Projection.sample(reference, points).maxAbs());
      wave = Math.max(wave, Projection.sample(forcing.incident(), points).maxAbs());
      Matrix own = Projection.sample(equation.c11(), points);
      diffusion = diffusion == null ? own.rowRange(0, 1) : diffusion;
      contrast = Math.max(contrast, Pointwise.minus(own, diffusion).maxAbs() / diffusion.maxAbs());
      walls = Math.max(walls, wallData(d, d.mesh().leavesOf(cell), forcing));
    }
    if (load > NEGLIGIBLE * scale) {
      return "the wavenumber is not the background's on";
    } else if (equation.diffusionMayJump()
        && contrast > NEGLIGIBLE
        && !forcing.incident().mayJump()) {
      return "the density varies along";
    }
    return walls > NEGLIGIBLE * wave ? "a wall that scatters the wave reaches" : null;
  }

  private static double wallData(Discretization d, List<Cell> leaves, Forcing forcing) {
    return leaves.stream()
        .flatMapToDouble(
            leaf ->
                RectangleSide.ALL.stream()
                    .filter(side -> d.mesh().border(leaf, side).isClosed())
                    .mapToDouble(
                        side ->
                            new LeafBoundary(d, leaf)
                                .wall(side)
                                .data(forcing.boundaryValues())
                                .maxAbs()))
        .max()
        .orElse(0);
  }
}
