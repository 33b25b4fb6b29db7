package hps.internal.discretization.geometry;

import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import java.util.List;

/** A point of a map of the plane, with its first and second derivatives by u and v. */
public record MapJet(Vec at, Vec byU, Vec byV, Vec byUU, Vec byUV, Vec byVV) {
  /** The bilinear map of [-1, 1]^2 onto four corners, counterclockwise from the lower left. */
  static MapJet bilinear(List<Vec> c, double u, double v) {
    Vec origin = c.get(0);
    Vec along = c.get(1).minus(origin);
    Vec up = c.get(3).minus(origin);
    Vec twist = c.get(2).minus(c.get(1)).minus(up);
    double s = (1 + u) / 2;
    double t = (1 + v) / 2;
    Vec byS = along.plus(t, twist);
    return new MapJet(
        origin.plus(up.times(t).plus(s, byS)),
        byS.times(0.5),
        up.plus(s, twist).times(0.5),
        Vec.ZERO,
        twist.times(0.25),
        Vec.ZERO);
  }

  public double jacobian() {
    return byU.cross(byV);
  }

  /**
   * This plus w f, where the weight w is a quadratic of u and v, and f is a curve whose parameter
   * is linear in them.
   *
   * @param w its value, and its derivatives in the order of this record
   * @param slope of the curve's parameter
   */
  MapJet plus(double[] w, CurvePoint f, Vec slope) {
    Vec value = f.position();
    double a = slope.x();
    double b = slope.y();
    return new MapJet(
        at.plus(w[0], value),
        byU.plus(w[1], value).plus(w[0] * a, f.tangent()),
        byV.plus(w[2], value).plus(w[0] * b, f.tangent()),
        byUU.plus(w[3], value).plus(2 * w[1] * a, f.tangent()).plus(w[0] * a * a, f.bend()),
        byUV.plus(w[4], value).plus(w[1] * b + w[2] * a, f.tangent()).plus(w[0] * a * b, f.bend()),
        byVV.plus(w[5], value).plus(2 * w[2] * b, f.tangent()).plus(w[0] * b * b, f.bend()));
  }

  /** This map after a bilinear one, by the chain rule. */
  MapJet after(MapJet inner) {
    return new MapJet(
        at,
        first(inner.byU),
        first(inner.byV),
        second(inner.byU, inner.byU),
        second(inner.byU, inner.byV).plus(first(inner.byUV)),
        second(inner.byV, inner.byV));
  }

  private Vec first(Vec d) {
    return byU.times(d.x()).plus(d.y(), byV);
  }

  private Vec second(Vec d, Vec e) {
    return byUU.times(d.x() * e.x())
        .plus(d.x() * e.y() + d.y() * e.x(), byUV)
        .plus(d.y() * e.y(), byVV);
  }
}
