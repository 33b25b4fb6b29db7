package hps.internal.discretization.geometry;

import hps.internal.input.formula.SamplePoints;

/** One leaf's place in the plane. Methods take a tensor grid of reference coordinates. */
public record ElementMap(Chart chart, AxisInterval alongXi, AxisInterval alongEta) {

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
    return chart.points(alongXi.parameters(xi), alongEta.parameters(eta));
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
}
