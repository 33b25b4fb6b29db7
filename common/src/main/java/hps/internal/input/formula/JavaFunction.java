package hps.internal.input.formula;

import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;

/** A user's Java function of x and y, or of x, y and z, equal only to the very same function. */
final class JavaFunction implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int PROBES = 64;

  @SuppressWarnings("serial") // Formula.of checks that it serializes.
  private final Object function;

  private final Formula.TestRegion region;

  /** Of a {@link DoubleBinaryOperator} or a {@link TernaryFunction}. */
  JavaFunction(Object function, Formula.TestRegion region) {
    this.function = function;
    this.region = region;
  }

  Object function() {
    return function;
  }

  boolean isInSpace() {
    return function instanceof TernaryFunction;
  }

  /** The step of central differences: a power of two, so that adding it rounds little. */
  double step(int axis) {
    return Math.scalb(
        1.0,
        Math.getExponent(axis == 0 ? region.width() : axis == 1 ? region.height() : region.depth())
            - 11);
  }

  /** From an array for each axis. */
  double[] at(double[]... points) {
    double[] values = new double[points[0].length];
    for (int k = 0; k < values.length; k++) {
      values[k] = at(points[0][k], points[1][k], points.length == 2 ? 0 : points[2][k]);
    }
    return values;
  }

  private double at(double x, double y, double z) {
    return function instanceof TernaryFunction inSpace
        ? inSpace.applyAsDouble(x, y, z)
        : ((DoubleBinaryOperator) function).applyAsDouble(x, y);
  }

  /** The values at fixed points spread over the region; NaN where the function throws. */
  double[] probes() {
    double[] values = new double[PROBES];
    for (int k = 0; k < PROBES; k++) {
      double x = region.x() + region.width() * ((k + 0.5) / PROBES);
      double y = region.y() + region.height() * ((k + 1) * 0.6180339887498949 % 1);
      double z = region.z() + region.depth() * ((k + 1) * 0.4142135623730951 % 1);
      try {
        values[k] = at(x, y, z);
      } catch (RuntimeException outsideItsDomain) {
        values[k] = Double.NaN;
      }
    }
    return values;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(Object other) {
    return other instanceof JavaFunction that && function == that.function;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(function);
  }
}
