package hps.internal.discretization.fitting;

import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of a curve between two parameters. On a closed curve they may pass its length.
 *
 * @param source the number of what it came from, which only its maker knows
 * @param frame whether it is a line of the lattice, as opposed to a curve that is to be fitted
 */
public record Stretch(Curve curve, double from, double to, int source, boolean frame) {
  public static Stretch of(Curve curve, int source) {
    return new Stretch(curve, 0, curve.length(), source, false);
  }

  public static Stretch ofFrame(Vec from, Vec to) {
    return new Stretch(new StraightLine(from, to), 0, from.distance(to), -1, true);
  }

  public Stretch between(double start, double end) {
    return new Stretch(curve, start, end, source, frame);
  }

  public double length() {
    return to - from;
  }

  public boolean isClosed() {
    return curve.isClosed() && length() > (1 - 1e-12) * curve.length();
  }

  public CurvePoint middle() {
    return curve.at((from + to) / 2);
  }

  public List<Span> spans() {
    double[] breaks = curve.breaks();
    List<Span> spans = new ArrayList<>();
    double start = from;
    for (double lap = 0; lap < to; lap += curve.length()) {
      for (int k = 1; k < breaks.length; k++) {
        double end = lap + breaks[k];
        double margin = 1e-3 * (breaks[k] - breaks[k - 1]);
        if (end > start + margin && end < to - margin) {
          spans.add(new Span(curve, start, end));
          start = end;
        }
      }
    }
    spans.add(new Span(curve, start, to));
    return spans;
  }
}
