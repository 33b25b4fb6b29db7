package hps.internal.input.formula;

import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;

/** A user's Java function of x and y, equal only to the very same function. */
final class JavaFunction implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int PROBES = 64;

  @SuppressWarnings("serial") // Formula.of checks that it serializes.
  private final DoubleBinaryOperator function;

  private final Formula.TestRegion region;

  JavaFunction(DoubleBinaryOperator function, Formula.TestRegion region) {
    this.function = function;
    this.region = region;
  }

  DoubleBinaryOperator function() {
    return function;
  }

  /** The step of central differences: a power of two, so that adding it rounds little. */
  double step(int axis) {
    return Math.scalb(1.0, Math.getExponent(axis == 0 ? region.width() : region.height()) - 11);
  }

  double[] at(double[] x, double[] y) {
    double[] values = new double[x.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = function.applyAsDouble(x[k], y[k]);
    }
    return values;
  }

  /** The values at fixed points spread over the region; NaN where the function throws. */
  double[] probes() {
    double[] values = new double[PROBES];
    for (int k = 0; k < PROBES; k++) {
      double x = region.x() + region.width() * ((k + 0.5) / PROBES);
      double y = region.y() + region.height() * ((k + 1) * 0.6180339887498949 % 1);
      try {
        values[k] = function.applyAsDouble(x, y);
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
