package hps.internal.discretization.fitting;

import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.ChebyshevArc;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.PiecewiseCurve;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.quadtree.Quadtree;

/**
 * Follows the zeros of a smooth function through a box, arc by arc. An arc counts only if its
 * Chebyshev series converges, so a step cannot stray to a nearby branch, and it goes straight
 * through a point where two branches cross.
 */
final class LevelSetTracer {
  private static final int MOST_ARCS = 400_000;
  private static final int STEPS_ACROSS = 16;
  private static final double[] NODES = ChebyshevArc.nodes();

  private final ZeroSearch search;
  private final Envelope box;
  private final Envelope reach;
  private final double tolerance;
  private final Quadtree traced = new Quadtree();
  private int arcs;

  private LevelSetTracer(LevelSet function, Envelope box, double tolerance) {
    search = new ZeroSearch(function);
    this.box = box;
    this.tolerance = tolerance;
    reach = box.copy();
    reach.expandBy(0.01 * box.getWidth(), 0.01 * box.getHeight());
  }

  /**
   * Curves that are closed or end outside the box.
   *
   * @param tolerance the distance below which two points are one
   * @throws FittingFailure at a cusp, or wherever else the function is not smooth
   */
  static List<Curve> trace(LevelSet function, Envelope box, double tolerance) {
    LevelSetTracer tracer = new LevelSetTracer(function, box, tolerance);
    List<Curve> curves = new ArrayList<>();
    for (Vec seed : tracer.search.seeds(box, tolerance)) {
      Curve curve = tracer.isTraced(seed) ? null : tracer.through(seed);
      if (curve != null) {
        curves.add(curve);
        curve.spans().forEach(span -> tracer.traced.insert(span.box(), span));
      }
    }
    return curves;
  }

  private boolean isTraced(Vec point) {
    for (Object found : traced.query(point.around(tolerance))) {
      Span span = (Span) found;
      if (span.curve().position(span.from()).distance(point) < span.length() + tolerance
          && span.distance(point) < tolerance / 2) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Curve through(Vec seed) {
    Vec tangent = search.gradient(seed).turned().unit();
    if (!tangent.isFinite()) {
      return null;
    }
    List<ChebyshevArc> ahead = new ArrayList<>();
    if (follow(seed, tangent, ahead)) {
      return new PiecewiseCurve(ahead, true);
    }
    List<ChebyshevArc> behind = new ArrayList<>();
    follow(seed, tangent.times(-1), behind);
    behind.replaceAll(ChebyshevArc::reversed);
    Collections.reverse(behind);
    behind.addAll(ahead);
    return behind.isEmpty() ? null : new PiecewiseCurve(behind, false);
  }

  /** Adds arcs until it leaves the box, or returns to its start, which it tells. */
  private boolean follow(Vec start, Vec heading, List<ChebyshevArc> path) {
    Vec at = start;
    Vec tangent = heading;
    double longest = box.getDiameter() / STEPS_ACROSS;
    double step = longest;
    while (reach.contains(at.x(), at.y())) {
      Vec home = start.minus(at);
      if (path.size() > 1
          && home.length() < 1.5 * step
          && home.unit().dot(tangent) > 0.9
          && heading.dot(tangent) > 0) {
        ChebyshevArc last = between(at, tangent, start);
        if (last != null) {
          path.add(last);
          return true;
        }
        step = Math.min(step, home.length() / 2);
      }
      Vec guess = at.plus(step, tangent);
      Vec next = search.descend(guess, 1e-9 * step + 1e-3 * tolerance);
      ChebyshevArc arc =
          next != null && next.distance(guess) < 0.3 * step ? between(at, tangent, next) : null;
      if (arc != null) {
        path.add(arc);
        at = next;
        tangent = arc.at(1).tangent().unit();
        step = Math.min(longest, 1.4 * step);
      } else if (step > tolerance) {
        step /= 2;
      } else if (box.contains(at.around(10 * tolerance))) {
        throw new FittingFailure(at, "has a cusp, is not smooth, or is too small");
      } else {
        // Many functions are not defined beyond the domain.
        break;
      }
      if (arc != null && ++arcs > MOST_ARCS) {
        throw new FittingFailure(at, "is too long or too thin to follow");
      }
    }
    return false;
  }

  /**
   * The zeros between two of them, as a graph over their chord; or null if they are no such graph.
   */
  private @Nullable ChebyshevArc between(Vec from, Vec tangent, Vec to) {
    Vec chord = to.minus(from);
    Vec normal = chord.unit().turned();
    Vec last = search.gradient(to).turned();
    double leaving = tangent.dot(normal) / tangent.dot(chord.unit());
    double arriving = last.dot(normal) / last.dot(chord.unit());
    double[] x = new double[NODES.length];
    double[] y = new double[NODES.length];
    for (int k = 0; k < x.length; k++) {
      double s = (1 + NODES[k]) / 2;
      Vec cubic =
          from.plus(s, chord)
              .plus(chord.length() * s * (1 - s) * (leaving * (1 - s) - arriving * s), normal);
      x[k] = cubic.x();
      y[k] = cubic.y();
    }
    SamplePoints points = SamplePoints.scattered(x, y);
    double largest = 1;
    for (int step = 0; step < 12 && (step == 0 || largest > 1e-3 * tolerance); step++) {
      double[] values = search.function().at(points);
      double[] byX = search.slope(0, points);
      double[] byY = search.slope(1, points);
      largest = 0;
      for (int k = 0; k < x.length; k++) {
        double change = -values[k] / (byX[k] * normal.x() + byY[k] * normal.y());
        x[k] += change * normal.x();
        y[k] += change * normal.y();
        largest = Math.max(largest, Math.abs(change));
      }
    }
    ChebyshevArc arc =
        ChebyshevArc.through(
            IntStream.range(0, x.length).mapToObj(k -> new Vec(x[k], y[k])).toList());
    boolean joins =
        arc.at(-1).position().distance(from) + arc.at(1).position().distance(to) < 0.05 * tolerance
            && arc.at(-1).tangent().unit().dot(tangent) > 1 - 1e-6;
    return joins && PiecewiseCurve.suits(arc, Math.min(1e-3 * tolerance, 1e-8 * chord.length()))
        ? arc
        : null;
  }
}
