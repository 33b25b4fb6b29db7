package hps.internal.input.shape;

import java.io.Serializable;
import java.util.Locale;
import org.locationtech.jts.geom.Envelope;

/** A point or a vector in the plane. */
public record Vec(double x, double y) implements Serializable {
  public static final Vec ZERO = new Vec(0, 0);

  /** The vector with the first value along an axis, and the second across it. */
  public static Vec of(int axis, double along, double across) {
    return axis == 0 ? new Vec(along, across) : new Vec(across, along);
  }

  public double along(int axis) {
    return axis == 0 ? x : y;
  }

  public Vec plus(Vec other) {
    return new Vec(x + other.x, y + other.y);
  }

  /** This plus a multiple of another. */
  public Vec plus(double factor, Vec other) {
    return new Vec(x + factor * other.x, y + factor * other.y);
  }

  public Vec minus(Vec other) {
    return new Vec(x - other.x, y - other.y);
  }

  public Vec times(double factor) {
    return new Vec(factor * x, factor * y);
  }

  /** The point at a fraction of the way to another. */
  public Vec toward(Vec other, double fraction) {
    return plus(fraction, other.minus(this));
  }

  public double dot(Vec other) {
    return x * other.x + y * other.y;
  }

  public double cross(Vec other) {
    return x * other.y - y * other.x;
  }

  public double length() {
    return Math.sqrt(dot(this));
  }

  public double distance(Vec other) {
    return minus(other).length();
  }

  public Vec unit() {
    double length = length();
    return new Vec(x / length, y / length);
  }

  /** Turned a quarter counterclockwise. */
  public Vec turned() {
    return new Vec(-y, x);
  }

  /** The angle from this vector to another, counterclockwise, from -pi to pi. */
  public double angleTo(Vec other) {
    return Math.atan2(cross(other), dot(other));
  }

  public boolean isFinite() {
    return Double.isFinite(x + y);
  }

  /** The square that reaches so far from this point. */
  public Envelope around(double reach) {
    return new Envelope(x - reach, x + reach, y - reach, y + reach);
  }

  /** For a message. */
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "(%.4g, %.4g)", x, y);
  }
}
