package hps.internal.input.survey;

import hps.internal.input.formula.Formula;
import hps.internal.input.shape.PointList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The position of a source or a receiver. In the plane its z is 0. */
record SurveyPoint(int dimension, double x, double y, double z) {
  static final List<String> AXES = List.of("x", "y", "z");

  /** Adding zero turns -0 into 0, so that equal positions are equal records. */
  static SurveyPoint of(int dimension, IntToDoubleFunction along) {
    return new SurveyPoint(
        dimension,
        along.applyAsDouble(0) + 0.0,
        along.applyAsDouble(1) + 0.0,
        dimension == 2 ? 0 : along.applyAsDouble(2) + 0.0);
  }

  static SurveyPoint of(PointList points, int index) {
    return of(points.dimension(), axis -> points.along(axis)[index]);
  }

  static PointList listOf(int dimension, List<SurveyPoint> points) {
    return PointList.of(
        dimension, axis -> points.stream().mapToDouble(own -> own.along(axis)).toArray());
  }

  double along(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  double[] coordinates() {
    return dimension == 2 ? new double[] {x, y} : new double[] {x, y, z};
  }

  boolean isFinite() {
    return Double.isFinite(x + y + z);
  }

  double distance(SurveyPoint other) {
    return Math.sqrt(
        (x - other.x) * (x - other.x)
            + (y - other.y) * (y - other.y)
            + (z - other.z) * (z - other.z));
  }

  /** Along every axis. */
  boolean isWithin(double reach, SurveyPoint other) {
    return Math.abs(x - other.x) <= reach
        && Math.abs(y - other.y) <= reach
        && Math.abs(z - other.z) <= reach;
  }

  /** For a message. */
  @Override
  public String toString() {
    return Formula.show(coordinates());
  }
}
