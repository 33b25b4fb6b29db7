package hps.internal.runtime.serve;

import hps.api.Values;
import java.util.Arrays;
import java.util.List;

/**
 * One query's share of a pass's values. Each part is indexed by component (the field, then d/dx and
 * d/dy), case and point.
 *
 * @param im without cases if the field is real
 */
@SuppressWarnings("ArrayRecordComponent")
record ResponseValues(double[] x, double[] y, double[][][] re, double[][][] im) {

  /** A copy, so that a slow client holds on to no more than it asked for. */
  static ResponseValues cut(
      Values values, SolveRequest query, int firstCase, int firstPoint, int points) {
    return cut(
        values, query.cases(), query.gradient(), query.complex(), firstCase, firstPoint, points);
  }

  static ResponseValues whole(Values values, int cases, boolean gradient, boolean complex) {
    return cut(values, cases, gradient, complex, 0, 0, values.x().length);
  }

  private static ResponseValues cut(
      Values values,
      int cases,
      boolean gradient,
      boolean complex,
      int firstCase,
      int firstPoint,
      int points) {
    List<Values> components =
        gradient ? List.of(values, values.dx(), values.dy()) : List.of(values);
    double[][][] re = new double[components.size()][cases][];
    double[][][] im = new double[components.size()][complex ? cases : 0][];
    for (int c = 0; c < components.size(); c++) {
      Values component = components.get(c);
      Arrays.setAll(re[c], k -> range(component.re(firstCase + k), firstPoint, points));
      Arrays.setAll(im[c], k -> range(component.im(firstCase + k), firstPoint, points));
    }
    return new ResponseValues(
        range(values.x(), firstPoint, points), range(values.y(), firstPoint, points), re, im);
  }

  private static double[] range(double[] all, int first, int count) {
    return count == all.length ? all : Arrays.copyOfRange(all, first, first + count);
  }
}
