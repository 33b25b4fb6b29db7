package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.CurveArrangement.Strand;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.BoxIndex;
import hps.internal.input.shape.Circle;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.Vec;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * How long an edge may be. The lattice sets one bound. The other comes from the nearest place where
 * a solution, continued across the interfaces, may be singular: the centre of a bend, the middle of
 * a narrow gap, or a small part of a polygon. Polynomials on an edge converge at a rate that the
 * largest ellipse around it without such a place decides.
 */
public final class SizeField {
  /**
   * The sum of the distances to a singular place over the edge's length; this one gives the rate
   * 3.5.
   */
  private static final double ELLIPSE = 1.9;

  /**
   * A singular place that lies a depth behind a point, or behind every point of a ring around it.
   */
  private record Feature(Vec centre, double ring, double depth) {
    double distance(Vec point) {
      return depth + Math.abs(point.distance(centre) - ring);
    }
  }

  private record StrandSpan(Strand strand, Span span) {}

  /**
   * A point with its bounds.
   *
   * @param clearance the distance to the nearest singular place
   * @param cell the lattice's width and height there
   */
  public record SizedPoint(Vec at, double clearance, Vec cell) {
    double size() {
      return Math.min(2 * clearance / ELLIPSE, Math.max(cell.x(), cell.y()));
    }

    /** An edge's length over the length that its clearance allows. */
    public double overClearance(SizedPoint other, double length) {
      return ELLIPSE * length / (clearance + other.clearance);
    }

    /** The same for both bounds, for a straight edge. */
    double excess(SizedPoint other) {
      return excess(other, other.at.minus(at));
    }

    /** For a path that goes so far along each axis. */
    double excess(SizedPoint other, Vec path) {
      Vec cells =
          new Vec(
              path.x() / Math.min(cell.x(), other.cell.x()),
              path.y() / Math.min(cell.y(), other.cell.y()));
      return Math.max(cells.length(), overClearance(other, path.length()));
    }
  }

  private final UnaryOperator<Vec> cells;
  private final BoxIndex<Feature> features;

  /**
   * For the strands of an arrangement.
   *
   * @param cells gives the lattice's width and height at a point
   * @param bounds on whose sides a curve may end without making a corner
   */
  public SizeField(
      CurveArrangement arrangement,
      List<Strand> strands,
      Rectangle bounds,
      UnaryOperator<Vec> cells) {
    this.cells = cells;
    Set<Feature> found = new LinkedHashSet<>();
    arrangement.narrows().stream()
        .filter(own -> own.length() < bounds.envelope().getDiameter())
        .forEach(own -> found.add(new Feature(own.place(), 0, own.length())));
    Set<Integer> corners = new LinkedHashSet<>();
    for (Strand strand : strands) {
      Stretch stretch = strand.stretch();
      if (stretch.curve() instanceof Circle circle && stretch.length() > circle.radius()) {
        found.add(new Feature(circle.centre(), circle.radius(), circle.radius()));
      } else {
        stretch.spans().forEach(span -> addBends(span, found));
      }
      if (!stretch.frame() && !stretch.isClosed()) {
        corners.addAll(List.of(strand.start(), strand.end()));
      }
    }
    BoxIndex<StrandSpan> pieces =
        new BoxIndex<>(
            corners.isEmpty()
                ? List.of()
                : strands.stream()
                    .flatMap(
                        strand ->
                            strand.stretch().spans().stream()
                                .map(span -> new StrandSpan(strand, span)))
                    .toList(),
            piece -> piece.span.box());
    for (int corner : corners) {
      Vec at = arrangement.vertices().get(corner);
      if (RectangleSide.ALL.stream().noneMatch(side -> at.along(side.axis()) == bounds.at(side))) {
        double room =
            pieces.least(
                at,
                piece ->
                    piece.strand.start() == corner || piece.strand.end() == corner
                        ? piece.strand.stretch().length()
                        : piece.span.distance(at));
        found.add(new Feature(at, 0, 2 * room));
      }
    }
    features = new BoxIndex<>(found, own -> own.centre.around(own.ring));
  }

  private static void addBends(Span span, Set<Feature> found) {
    for (int k = 0; k < 3; k++) {
      CurvePoint at = span.curve().at(span.from() + span.length() * (k + 0.5) / 3);
      // The curvature of a very short arc is noise.
      if (Math.abs(at.curvature()) * span.length() > 1e-3) {
        found.add(new Feature(at.position(), 0, 1 / Math.abs(at.curvature())));
      }
    }
  }

  public SizedPoint at(Vec point) {
    return new SizedPoint(
        point, features.least(point, own -> own.distance(point)), cells.apply(point));
  }
}
