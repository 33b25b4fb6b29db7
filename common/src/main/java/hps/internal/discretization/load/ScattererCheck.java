package hps.internal.discretization.load;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import java.util.List;
import java.util.Locale;

/** Checks that what scatters an incident wave ends inside the domain, as the layers assume. */
public final class ScattererCheck {
  private static final int SAMPLES = 101;

  /** A load this small beside k^2 times the wave scatters nothing that would show. */
  private static final double NEGLIGIBLE = 1e-6;

  private ScattererCheck() {}

  /** A warning for each absorbing side at which the medium is not the background. */
  public static List<String> warnings(Discretization discretization, Forcing forcing) {
    Formula incident = forcing.incident();
    if (incident == null) {
      return List.of();
    }
    Rectangle bounds = discretization.operator().domain().bounds();
    var whole = new ElementMap(discretization.mesh().chart(), span(bounds, 0), span(bounds, 1));
    double[] along = Matrix.of(SAMPLES, 1, (k, j) -> -1 + 2 * (k + 0.4871) / SAMPLES).data();
    Formula reference = discretization.operator().equation().c().times(incident);
    return RectangleSide.ALL.stream()
        .filter(
            side ->
                discretization.operator().conditions().stream()
                    .anyMatch(c -> c.isOn(side) && c.kind() == BoundaryCondition.Kind.ABSORBING))
        .filter(
            side -> {
              SamplePoints sites = side.at(along, whole::medium);
              return Projection.sample(forcing.load(), sites).maxAbs()
                  > NEGLIGIBLE * Projection.sample(reference, sites).maxAbs();
            })
        .map(
            side ->
                String.format(
                    Locale.ROOT,
                    "%s: the wavenumber is not the background's on this absorbing side, and what the"
                        + " medium beyond it would scatter is left out; enlarge the domain until the"
                        + " scatterer ends inside it",
                    "boundary." + side.key(discretization.operator().domain())))
        .toList();
  }

  private static AxisInterval span(Rectangle bounds, int axis) {
    return AxisInterval.inside(bounds.min(axis) + bounds.length(axis) / 2, bounds.length(axis) / 2);
  }
}
