package hps.internal.input.shape;

/** The line segment between two different points. */
public record StraightLine(Vec from, Vec to) implements Curve {
  @Override
  public double length() {
    return from.distance(to);
  }

  @Override
  public boolean isClosed() {
    return false;
  }

  @Override
  public CurvePoint at(double s) {
    Vec tangent = to.minus(from).unit();
    return new CurvePoint(s == length() ? to : from.plus(s, tangent), tangent, Vec.ZERO);
  }

  @Override
  public double[] breaks() {
    return new double[] {0, length()};
  }
}
