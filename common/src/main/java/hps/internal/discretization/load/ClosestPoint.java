package hps.internal.discretization.load;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.input.formula.SamplePoints;
import hps.internal.numerics.dense.Matrix;

/**
 * How a point lies to a leaf.
 *
 * @param xi with {@code eta}, its reference coordinates, continued linearly beyond the leaf
 * @param distance from the leaf; zero inside it
 */
record ClosestPoint(double xi, double eta, double distance) {

  static ClosestPoint of(ElementMap shape, double x, double y) {
    double xi = 0;
    double eta = 0;
    double distance = 0;
    // The metric is singular on a side that is a point.
    double inside = shape.hasCollapsedSide() ? 1 - 1e-9 : 1;
    for (int step = shape.chart().isBox() ? 2 : 8; step > 0; step--) {
      double[] nearXi = {clamp(xi) * inside};
      double[] nearEta = {clamp(eta) * inside};
      SamplePoints near = shape.positions(nearXi, nearEta);
      var miss = new VectorField(Matrix.column(x - near.x(0)), Matrix.column(y - near.y(0)));
      Metric metric = shape.metric(nearXi, nearEta);
      distance = Math.hypot(miss.x().re(0), miss.y().re(0));
      xi = nearXi[0] + metric.gradient(0).dot(miss).re(0);
      eta = nearEta[0] + metric.gradient(1).dot(miss).re(0);
    }
    return new ClosestPoint(xi, eta, distance);
  }

  static double clamp(double reference) {
    return Math.max(-1, Math.min(1, reference));
  }

  double along(int axis) {
    return axis == 0 ? xi : eta;
  }
}
