package hps.internal.load;

import hps.internal.dense.Matrix;
import hps.internal.formula.Sites;
import hps.internal.geometry.Metric;
import hps.internal.geometry.Shape;
import hps.internal.geometry.Vectors;

/**
 * How a point lies to a leaf.
 *
 * @param xi with {@code eta}, its reference coordinates, continued linearly beyond the leaf
 * @param distance from the leaf; zero inside it
 */
record Approach(double xi, double eta, double distance) {

  static Approach of(Shape shape, double x, double y) {
    double xi = 0;
    double eta = 0;
    double distance = 0;
    for (int step = shape.chart().isBox() ? 2 : 8; step > 0; step--) {
      double[] nearXi = {clamp(xi)};
      double[] nearEta = {clamp(eta)};
      Sites near = shape.positions(nearXi, nearEta);
      Vectors miss = new Vectors(Matrix.column(x - near.x(0)), Matrix.column(y - near.y(0)));
      Metric metric = shape.metric(nearXi, nearEta);
      distance = Math.hypot(miss.x().re(0), miss.y().re(0));
      xi = nearXi[0] + metric.gradient(0).dot(miss).re(0);
      eta = nearEta[0] + metric.gradient(1).dot(miss).re(0);
    }
    return new Approach(xi, eta, distance);
  }

  static double clamp(double reference) {
    return Math.max(-1, Math.min(1, reference));
  }

  double along(int axis) {
    return axis == 0 ? xi : eta;
  }
}
