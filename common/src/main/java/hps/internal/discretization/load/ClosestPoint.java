package hps.internal.discretization.load;

import hps.internal.discretization.geometry.BlendMapping;
import hps.internal.discretization.geometry.BlendMapping.Preimage;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.geometry.VectorField;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import hps.internal.numerics.dense.Matrix;

/**
 * How a point lies to a leaf.
 *
 * @param xi with {@code eta}, its reference coordinates, continued linearly beyond the leaf
 * @param distance from the leaf; zero inside it
 */
record ClosestPoint(double xi, double eta, double distance) {
  private static final int STEPS = 8;

  static ClosestPoint of(ElementMap shape, double x, double y) {
    if (shape.chart() instanceof Chart chart && chart.isBox() && !shape.isStretched()) {
      return inRectangle(shape, x, y);
    }
    double xi = 0;
    double eta = 0;
    double distance = 0;
    // The metric is singular on a side that is a point.
    double inside = shape.hasCollapsedSide() ? 1 - 1e-9 : 1;
    for (int step = shape.chart().isBox() ? 2 : STEPS; step > 0; step--) {
      double[] nearXi = {clamp(xi) * inside};
      double[] nearEta = {clamp(eta) * inside};
      SamplePoints near = shape.positions(nearXi, nearEta);
      var miss = new VectorField(Matrix.column(x - near.x(0)), Matrix.column(y - near.y(0)));
      Metric metric = shape.metric(nearXi, nearEta);
      distance = Math.hypot(miss.x().re(0), miss.y().re(0));
      xi = nearXi[0] + metric.gradient(0).dot(miss).re(0);
      eta = nearEta[0] + metric.gradient(1).dot(miss).re(0);
    }
    var found = new ClosestPoint(xi, eta, distance);
    return shape.chart() instanceof Chart || distance < 1e-12 * shape.halfLength(0)
        ? found
        : outside(shape, new Vec(x, y));
  }

  private static ClosestPoint inRectangle(ElementMap shape, double x, double y) {
    double[] middle = {0};
    SamplePoints centre = shape.positions(middle, middle);
    Metric metric = shape.metric(middle, middle);
    double halfX = metric.byXi().x().re(0);
    double halfY = metric.byEta().y().re(0);
    double xi = (x - centre.x(0)) / halfX;
    double eta = (y - centre.y(0)) / halfY;
    return new ClosestPoint(
        xi, eta, Math.hypot((xi - clamp(xi)) * halfX, (eta - clamp(eta)) * halfY));
  }

  /** In a skewed leaf, the nearest point is not where the reference coordinates are nearest. */
  private static ClosestPoint outside(ElementMap shape, Vec point) {
    ClosestPoint best = null;
    for (RectangleSide side : RectangleSide.ALL) {
      double along = clamp(alongSide(shape, side, point));
      double distance = distance(shape, side, along, point);
      double across = side.sign() * (1 + distance / shape.halfLength(side.axis()));
      if (best == null || distance < best.distance) {
        best =
            side.axis() == 0
                ? new ClosestPoint(across, along, distance)
                : new ClosestPoint(along, across, distance);
      }
    }
    if (shape.chart() instanceof BlendMapping patch && shape.isInDomain()) {
      // Near an apex, or in a thin leaf, the first search may have missed a point inside.
      PointList at =
          patch
              .chart()
              .parameters(new PointList(new double[] {point.x()}, new double[] {point.y()}));
      Preimage found = patch.preimage(new Vec(at.x()[0], at.y()[0]));
      double xi = (found.reference().x() - shape.alongXi().centre()) / shape.alongXi().half();
      double eta = (found.reference().y() - shape.alongEta().centre()) / shape.alongEta().half();
      if (found.distance() < 1e-3 * best.distance && Math.max(Math.abs(xi), Math.abs(eta)) <= 1) {
        return new ClosestPoint(xi, eta, 0);
      }
    }
    return best;
  }

  /**
   * The coordinate along a side of its point nearest to another, continued linearly beyond its
   * ends.
   */
  static double alongSide(ElementMap shape, RectangleSide side, Vec point) {
    double along = 0;
    for (int step = shape.chart().isBox() ? 1 : STEPS; step > 0; step--) {
      double[] near = {clamp(along)};
      SamplePoints at = side.at(near, shape::positions);
      VectorField field = side.at(near, shape::metric).by(side.along());
      Vec tangent = new Vec(field.x().re(0), field.y().re(0));
      double change = tangent.dot(point.minus(new Vec(at.x(0), at.y(0)))) / tangent.dot(tangent);
      double next = near[0] + (Double.isFinite(change) ? change : 0);
      step = Math.abs(next - along) < 1e-12 ? 0 : step;
      along = next;
    }
    return along;
  }

  /** From a point of a side. */
  static double distance(ElementMap shape, RectangleSide side, double along, Vec point) {
    SamplePoints at = side.at(new double[] {along}, shape::positions);
    return point.distance(new Vec(at.x(0), at.y(0)));
  }

  static double clamp(double reference) {
    return Math.max(-1, Math.min(1, reference));
  }

  double along(int axis) {
    return axis == 0 ? xi : eta;
  }
}
