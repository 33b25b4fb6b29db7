package hps.internal.discretization.fitting;

import hps.internal.discretization.geometry.Chart;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.LevelSets;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Shape;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * Where one switch of a formula changes its state, in the plane of the domain's parameters. It may
 * keep its state across parts of these lines and curves.
 *
 * @param state as a function of the parameters
 * @param digest of the switch as formulas have it; null if it cannot be decided leaf by leaf
 * @param lines for each axis, the coordinates of the straight lines across it
 */
public record MaterialInterface(
    Switch state,
    @Nullable String digest,
    KeyLocation origin,
    List<List<Double>> lines,
    List<Curve> curves) {
  private static final int SAMPLES = 128;

  /**
   * @throws FittingFailure if it changes somewhere, but not on curves that can be found
   */
  static MaterialInterface of(Switch own, KeyLocation origin, Domain domain, Chart chart) {
    Switch state = domain.map() == null ? own : own.after(domain.map().x(), domain.map().y());
    Envelope box = domain.bounds().envelope();
    double tolerance = MaterialInterfaces.tolerance(domain.bounds());
    LevelSets sets = LevelSets.of(own, domain.map() == null ? box : chart.extent().envelope());
    Set<Shape> shapes = sets.shapes();
    boolean complete = sets.isComplete();
    if (domain.map() != null && !(complete && sets.functions().isEmpty() && !shapes.isEmpty())) {
      sets = LevelSets.of(state, box);
      complete = sets.isComplete();
    }
    List<List<Double>> lines = List.of(new ArrayList<>(), new ArrayList<>());
    List<Curve> curves = new ArrayList<>();
    if (!complete) {
      refuseIfItChanges(
          state,
          domain,
          own.isAnalytic()
              ? "has too many pieces, or reads a shape at another point"
              : "is found from gridded data or a Java function");
      return new MaterialInterface(state, null, origin, lines, curves);
    }
    sets.functions()
        .forEach(
            (function, part) -> {
              int axis = function.axis();
              if (axis < 0) {
                curves.addAll(LevelSetTracer.trace(function, part, tolerance));
              } else {
                Rectangle range = Rectangle.of(part);
                Arrays.stream(function.crossings(range.min(axis), range.max(axis)))
                    .forEach(lines.get(axis)::add);
              }
            });
    shapes.forEach(shape -> curves.addAll(outline(shape, domain, chart)));
    boolean found =
        !shapes.isEmpty()
            || !curves.isEmpty()
            || lines.stream().anyMatch(along -> !along.isEmpty());
    return new MaterialInterface(
        state, found && own.isAnalytic() ? own.digest() : null, origin, lines, curves);
  }

  /** A shape's outline in the plane of the parameters. */
  public static List<Curve> outline(Shape shape, Domain domain, Chart chart) {
    return chart.isBox()
        ? shape.outline()
        : shape.outline().stream()
            .flatMap(
                curve ->
                    new Pullback(
                            chart,
                            domain.bounds(),
                            curve,
                            MaterialInterfaces.tolerance(domain.bounds()))
                        .curves().stream())
            .toList();
  }

  private static void refuseIfItChanges(Switch state, Domain domain, String cause) {
    Rectangle bounds = domain.bounds();
    Vec first = null;
    for (int k = 0; k < SAMPLES * SAMPLES; k++) {
      int row = k / SAMPLES;
      Vec at =
          new Vec(
              bounds.xMin() + bounds.length(0) * (k % SAMPLES + 0.5) / SAMPLES,
              bounds.yMin() + bounds.length(1) * (row + 0.5) / SAMPLES);
      if (domain.contains(at.x(), at.y())) {
        Vec before = first == null ? at : first;
        double known = state.stateAt(before);
        if (Math.abs(state.stateAt(at) - known) > 0) {
          throw new FittingFailure(
              before.toward(
                  at, Span.root(s -> state.stateAt(before.toward(at, s)) == known ? -1 : 1, 0, 1)),
              cause);
        }
        first = at;
      }
    }
  }

  /** Whether its state differs between the two sides of a point of a curve, so far from it. */
  public boolean changesAcross(CurvePoint at, double distance) {
    Vec step = at.tangent().turned().times(distance);
    return Math.abs(
            state.stateAt(at.position().plus(step)) - state.stateAt(at.position().minus(step)))
        > 0;
  }
}
