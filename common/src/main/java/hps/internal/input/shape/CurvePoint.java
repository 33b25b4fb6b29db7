package hps.internal.input.shape;

/** A point of a curve, with the first two derivatives by the curve's parameter. */
public record CurvePoint(Vec position, Vec tangent, Vec bend) {
  /** Positive where the curve turns left. */
  public double curvature() {
    double speed = tangent.length();
    return tangent.cross(bend) / (speed * speed * speed);
  }
}
