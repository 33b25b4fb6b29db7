package hps.internal.discretization.geometry;

import hps.internal.input.formula.Branch;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.apache.commons.numbers.complex.Complex;

/**
 * One leaf's place in the plane. Methods take a tensor grid of reference coordinates.
 *
 * @param branch the side of the interfaces on which it lies
 */
public record ElementMap(
    PlaneMapping chart, AxisInterval alongXi, AxisInterval alongEta, Branch branch) {
  public ElementMap(PlaneMapping chart, AxisInterval alongXi, AxisInterval alongEta) {
    this(chart, alongXi, alongEta, Branch.NONE);
  }

  /** Of the whole domain. */
  public static ElementMap of(Chart chart, Rectangle bounds) {
    double s = bounds.length(0) / 2;
    double t = bounds.length(1) / 2;
    return new ElementMap(
        chart,
        AxisInterval.inside(bounds.xMin() + s, s),
        AxisInterval.inside(bounds.yMin() + t, t));
  }

  public AxisInterval span(int axis) {
    return axis == 0 ? alongXi : alongEta;
  }

  public boolean isInDomain() {
    return alongXi.beyond() == 0 && alongEta.beyond() == 0;
  }

  public boolean isStretched() {
    return alongXi.isStretched() || alongEta.isStretched();
  }

  /** Where the medium is read: beyond the domain, at the nearest place on its edge. */
  public SamplePoints medium(double[] xi, double[] eta) {
    return chart.points(alongXi.parameters(xi), alongEta.parameters(eta)).on(branch);
  }

  /** The points themselves; in a layer, their real parts. */
  public SamplePoints positions(double[] xi, double[] eta) {
    return isInDomain() ? medium(xi, eta) : chart.pointsBeyond(this, xi, eta);
  }

  public Metric metric(double[] xi, double[] eta) {
    return chart.metric(this, xi, eta);
  }

  /** Half the leaf's length along an axis, at its centre. */
  public double halfLength(int axis) {
    VectorField tangent = metric(new double[1], new double[1]).by(axis);
    return Math.hypot(tangent.x().abs(0), tangent.y().abs(0));
  }

  /** Whether a side is a single point, as the centre of a disc is in polar coordinates. */
  public boolean isCollapsed(RectangleSide side) {
    if (chart.isBox()) {
      return false;
    }
    VectorField tangent = side.at(new double[] {-0.9, 0.13, 0.8}, this::metric).by(side.along());
    return tangent.x().maxAbs() + tangent.y().maxAbs() < 1e-11 * halfLength(side.axis());
  }

  public boolean hasCollapsedSide() {
    return RectangleSide.ALL.stream().anyMatch(this::isCollapsed);
  }

  /** The x of some points, which is complex in a layer, given the metric there. */
  public Matrix radii(double[] xi, double[] eta, Metric metric) {
    SamplePoints points = medium(xi, eta);
    Matrix radii = Matrix.of(points.size(), 1, (k, j) -> points.x(k));
    for (int axis = 0; axis < 2; axis++) {
      if (span(axis).beyond() != 0) {
        radii =
            radii.plus(
                Pointwise.times(
                    Pointwise.times(span(axis).depths(axis, xi, eta), metric.by(axis).x()),
                    Pointwise.constant(Complex.ONE.divide(span(axis).halfDepth()))));
      }
    }
    return radii;
  }
}
