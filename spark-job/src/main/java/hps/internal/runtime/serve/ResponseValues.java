package hps.internal.runtime.serve;

import hps.api.DiscreteField;
import hps.api.Values;
import hps.problem.Points;
import hps.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * One query's share of a pass's values. Each part is indexed by component (the field, then its
 * derivative along each axis), case and point.
 *
 * @param coordinates by axis and point
 * @param im without cases if the field is real
 */
@SuppressWarnings("ArrayRecordComponent")
record ResponseValues(double[][] coordinates, double[][][] re, double[][][] im) {

  /** By axis and point. */
  static double[][] coordinates(Points points) {
    return points.dimension() == 2
        ? new double[][] {points.x(), points.y()}
        : new double[][] {points.x(), points.y(), points.z()};
  }

  static Values onGrid(DiscreteField field, List<Integer> counts, boolean gradient) {
    return counts.size() == 2
        ? field.valuesOnGrid(counts.get(0), counts.get(1), gradient)
        : field.valuesOnGrid(counts.get(0), counts.get(1), counts.get(2), gradient);
  }

  /** A copy, so that a slow client holds on to no more than it asked for. */
  static ResponseValues cut(
      Values values, SolveRequest query, int firstCase, int firstPoint, int points) {
    return cut(
        values, query.problem(), query.cases(), query.complex(), firstCase, firstPoint, points);
  }

  static ResponseValues whole(Values values, Problem problem, int cases, boolean complex) {
    return cut(values, problem, cases, complex, 0, 0, values.x().length);
  }

  private static ResponseValues cut(
      Values values,
      Problem problem,
      int cases,
      boolean complex,
      int firstCase,
      int firstPoint,
      int points) {
    int dimension = problem.outputPoints().dimension();
    int count = SolveRequest.components(dimension, problem.outputGradient());
    List<Supplier<Values>> components = List.of(() -> values, values::dx, values::dy, values::dz);
    double[][][] re = new double[count][cases][];
    double[][][] im = new double[count][complex ? cases : 0][];
    for (int c = 0; c < count; c++) {
      Values component = components.get(c).get();
      Arrays.setAll(re[c], k -> range(component.re(firstCase + k), firstPoint, points));
      Arrays.setAll(im[c], k -> range(component.im(firstCase + k), firstPoint, points));
    }
    List<Supplier<double[]>> axes = List.of(values::x, values::y, values::z);
    double[][] coordinates = new double[dimension][];
    Arrays.setAll(coordinates, axis -> range(axes.get(axis).get(), firstPoint, points));
    return new ResponseValues(coordinates, re, im);
  }

  private static double[] range(double[] all, int first, int count) {
    return count == all.length ? all : Arrays.copyOfRange(all, first, first + count);
  }
}
