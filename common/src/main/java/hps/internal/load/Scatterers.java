package hps.internal.load;

import hps.internal.dense.Matrix;
import hps.internal.formula.Formula;
import hps.internal.formula.Sites;
import hps.internal.geometry.Projection;
import hps.internal.geometry.Shape;
import hps.internal.geometry.Span;
import hps.internal.leaf.Discretization;
import hps.internal.model.Condition;
import hps.internal.model.Forcing;
import hps.internal.model.Operators;
import hps.internal.model.Rectangle;
import java.util.List;
import java.util.Locale;

/** Checks that what scatters an incident wave ends inside the domain, as the layers assume. */
public final class Scatterers {
  private static final int SAMPLES = 101;

  /** A load this small beside k^2 times the wave scatters nothing that would show. */
  private static final double NEGLIGIBLE = 1e-6;

  private Scatterers() {}

  /** A warning for each absorbing side at which the medium is not the background. */
  public static List<String> warnings(Discretization discretization, Forcing forcing) {
    Formula incident = forcing.incident();
    if (incident == null) {
      return List.of();
    }
    Rectangle bounds = discretization.operator().domain().bounds();
    Shape whole = new Shape(discretization.mesh().chart(), span(bounds, 0), span(bounds, 1));
    double[] along = Matrix.of(SAMPLES, 1, (k, j) -> -1 + 2 * (k + 0.4871) / SAMPLES).data();
    Formula reference = discretization.operator().equation().c().times(incident);
    return discretization.operator().conditions().stream()
        .filter(condition -> condition.kind() == Condition.Kind.ABSORBING)
        .map(Condition::side)
        .filter(
            side -> {
              double[] across = {side % 2 == 0 ? -1 : 1};
              Sites sites = side < 2 ? whole.medium(across, along) : whole.medium(along, across);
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
                    Operators.sideKey(discretization.operator().domain(), side)))
        .toList();
  }

  private static Span span(Rectangle bounds, int axis) {
    return Span.inside(bounds.min(axis) + bounds.length(axis) / 2, bounds.length(axis) / 2);
  }
}
