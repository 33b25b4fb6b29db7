package hps.internal.input.shape;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** A smooth curve that is held as polynomial arcs, to nearly all digits. */
public final class PiecewiseCurve implements Curve {
  private final List<ChebyshevArc> arcs;
  private final List<ChebyshevArc> lengths;
  private final double[] breaks;
  private final boolean closed;

  /** Each arc starts where the one before it ends, and passes {@link #suits}. */
  public PiecewiseCurve(List<ChebyshevArc> arcs, boolean closed) {
    this.arcs = arcs.stream().map(ChebyshevArc::chopped).toList();
    this.closed = closed;
    lengths = this.arcs.stream().map(ChebyshevArc::arcLength).toList();
    breaks = new double[arcs.size() + 1];
    for (int k = 0; k < arcs.size(); k++) {
      breaks[k + 1] = breaks[k] + lengths.get(k).at(1).position().x();
    }
  }

  /** Whether an arc has converged to within some noise, turns little, and keeps an even pace. */
  public static boolean suits(ChebyshevArc arc, double noise) {
    if (!(arc.tail() <= noise + arc.rounding() && arc.turn() <= Span.MOST_TURN)) {
      return false;
    }
    DoubleSummaryStatistics speed =
        Arrays.stream(ChebyshevArc.nodes())
            .map(t -> arc.at(t).tangent().length())
            .summaryStatistics();
    return speed.getMax() < 1.5 * speed.getMin();
  }

  @Override
  public double length() {
    return breaks[arcs.size()];
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public double[] breaks() {
    return breaks.clone();
  }

  @Override
  public CurvePoint at(double s) {
    double along = closed ? s - length() * Math.floor(s / length()) : s;
    int found = Arrays.binarySearch(breaks, along);
    int k = Math.max(0, Math.min(arcs.size() - 1, found >= 0 ? found : -found - 2));
    double t = 2 * (along - breaks[k]) / (breaks[k + 1] - breaks[k]) - 1;
    double change = 1;
    for (int step = 0; step < 10 && Math.abs(change) > 1e-9; step++) {
      CurvePoint reached = lengths.get(k).at(t);
      change = (along - breaks[k] - reached.position().x()) / reached.tangent().x();
      t += change;
    }
    CurvePoint point = arcs.get(k).at(t);
    Vec tangent = point.tangent().unit();
    return new CurvePoint(point.position(), tangent, tangent.turned().times(point.curvature()));
  }
}
