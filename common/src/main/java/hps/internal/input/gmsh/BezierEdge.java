package hps.internal.input.gmsh;

import java.util.Arrays;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/**
 * An element's edge, or a part of one, as a Bézier curve. It lies in the hull of its control
 * points, so each question is settled by splitting it until the hull is clear or the chord will do.
 */
final class BezierEdge {
  /**
   * Off centre, because symmetric curves cross at their middles, where neither part would see it.
   */
  private static final double SPLIT = 0.487;

  /** By then a part is straight to rounding. */
  private static final int MAX_DEPTH = 30;

  private final double[] x;
  private final double[] y;
  private final int depth;
  private final Envelope box = new Envelope();

  private BezierEdge(double[] x, double[] y, int depth) {
    this.x = x;
    this.y = y;
    this.depth = depth;
    for (int k = 0; k < x.length; k++) {
      box.expandToInclude(x[k], y[k]);
    }
  }

  /** The curve through points that are evenly spaced in its parameter. */
  static BezierEdge through(double[] x, double[] y) {
    return new BezierEdge(Bernstein.interpolate(x), Bernstein.interpolate(y), 0);
  }

  /** The point at a parameter from 0 to 1. */
  Coordinate at(double t) {
    return new Coordinate(Bernstein.value(x, t), Bernstein.value(y, t));
  }

  LineSegment chord() {
    return new LineSegment(x[0], y[0], x[x.length - 1], y[y.length - 1]);
  }

  /** A box that holds the curve, not to be changed. */
  Envelope box() {
    return box;
  }

  /** The smallest box that holds the curve. */
  Envelope tightBox() {
    return new Envelope(minimum(x), Bernstein.maximum(x), minimum(y), Bernstein.maximum(y));
  }

  /** Whether the ray from a point towards larger x crosses the curve an odd number of times. */
  boolean crossesRay(Coordinate from) {
    if (depth < MAX_DEPTH && x.length > 2 && box.contains(from)) {
      BezierEdge[] parts = split();
      return parts[0].crossesRay(from) != parts[1].crossesRay(from);
    }
    int end = x.length - 1;
    return (y[0] <= from.y) != (y[end] <= from.y)
        && x[0] + (from.y - y[0]) / (y[end] - y[0]) * (x[end] - x[0]) > from.x;
  }

  /** Whether a point is within about this distance. */
  boolean isNear(Coordinate point, double tolerance) {
    double distance = chord().distance(point);
    double bulge = bulge();
    if (distance > tolerance + bulge || isFlat(bulge, tolerance)) {
      return distance <= tolerance + bulge;
    }
    BezierEdge[] parts = split();
    return parts[0].isNear(point, tolerance) || parts[1].isNear(point, tolerance);
  }

  /** Whether each curve passes from one side of the other to its far side, beyond a tolerance. */
  boolean crosses(BezierEdge other, double tolerance) {
    if (!box.intersects(other.box)) {
      return false;
    }
    double bulge = bulge();
    double otherBulge = other.bulge();
    if (chord().distance(other.chord()) > bulge + otherBulge) {
      return false;
    }
    boolean flat = isFlat(bulge, tolerance);
    boolean otherFlat = other.isFlat(otherBulge, tolerance);
    if (flat && otherFlat) {
      return straddles(other.chord(), tolerance) && other.straddles(chord(), tolerance);
    }
    if (flat || (!otherFlat && otherBulge > bulge)) {
      return other.crosses(this, tolerance);
    }
    BezierEdge[] parts = split();
    return parts[0].crosses(other, tolerance) || parts[1].crosses(other, tolerance);
  }

  private boolean straddles(LineSegment line, double tolerance) {
    LineSegment chord = chord();
    double start = line.distancePerpendicularOriented(chord.p0);
    double end = line.distancePerpendicularOriented(chord.p1);
    return Math.min(start, end) < -tolerance && Math.max(start, end) > tolerance;
  }

  /** A bound on the curve's distance from its chord. */
  private double bulge() {
    LineSegment chord = chord();
    double bulge = 0;
    for (int k = 1; k < x.length - 1; k++) {
      bulge = Math.max(bulge, chord.distance(new Coordinate(x[k], y[k])));
    }
    return bulge;
  }

  private boolean isFlat(double bulge, double tolerance) {
    // Written so that a bulge that has overflowed to NaN ends the splitting too.
    return !(bulge > tolerance / 4) || depth >= MAX_DEPTH;
  }

  private BezierEdge[] split() {
    double[][] xs = Bernstein.split(x, SPLIT);
    double[][] ys = Bernstein.split(y, SPLIT);
    return new BezierEdge[] {
      new BezierEdge(xs[0], ys[0], depth + 1), new BezierEdge(xs[1], ys[1], depth + 1)
    };
  }

  private static double minimum(double[] coefficients) {
    return 0 - Bernstein.maximum(Arrays.stream(coefficients).map(value -> -value).toArray());
  }
}
