package hps.internal.input.shape;

import java.util.stream.IntStream;

/** A circle, counterclockwise from its rightmost point. */
public record Circle(Vec centre, double radius) implements Curve {
  private static final int SPANS = 12;

  @Override
  public double length() {
    return 2 * Math.PI * radius;
  }

  @Override
  public boolean isClosed() {
    return true;
  }

  @Override
  public CurvePoint at(double s) {
    Vec outward = new Vec(Math.cos(s / radius), Math.sin(s / radius));
    return new CurvePoint(
        centre.plus(radius, outward), outward.turned(), outward.times(-1 / radius));
  }

  @Override
  public double[] breaks() {
    return IntStream.rangeClosed(0, SPANS)
        .mapToDouble(k -> length() * ((double) k / SPANS))
        .toArray();
  }
}
