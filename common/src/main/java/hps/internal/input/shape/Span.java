package hps.internal.input.shape;

import java.util.function.DoubleUnaryOperator;
import org.locationtech.jts.geom.Envelope;

/** A stretch of a curve that turns by no more than {@link #MOST_TURN}. */
public record Span(Curve curve, double from, double to) {
  public static final double MOST_TURN = Math.PI / 5;

  private static final int MOST_STEPS = 30;

  public double length() {
    return to - from;
  }

  /** A box that holds it. */
  public Envelope box() {
    CurvePoint start = curve.at(from);
    CurvePoint middle = curve.at((from + to) / 2);
    Envelope box = start.position().around(0);
    box.expandToInclude(curve.position(to).around(0));
    box.expandToInclude(middle.position().around(0));
    box.expandBy(curve instanceof StraightLine ? 0 : 0.1 * length());
    return box;
  }

  /** The parameter of its point nearest to another. */
  public double nearest(Vec point) {
    double s = (from + to) / 2;
    for (int step = 0; step < MOST_STEPS; step++) {
      CurvePoint at = curve.at(s);
      Vec offset = point.minus(at.position());
      double change = offset.dot(at.tangent()) / Math.max(0.3, 1 - offset.dot(at.bend()));
      double next = Math.max(from, Math.min(to, s + change));
      if (Math.abs(next - s) <= 1e-9 * length()) {
        return next;
      }
      s = next;
    }
    return s;
  }

  public double distance(Vec point) {
    return curve.position(nearest(point)).distance(point);
  }

  /** Where a function changes sign between two parameters, by bisection. */
  public static double root(DoubleUnaryOperator function, double from, double to) {
    boolean negative = function.applyAsDouble(from) < 0;
    double low = from;
    double high = to;
    for (int step = 0; step < 54; step++) {
      double middle = (low + high) / 2;
      if (function.applyAsDouble(middle) < 0 == negative) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return (low + high) / 2;
  }
}
