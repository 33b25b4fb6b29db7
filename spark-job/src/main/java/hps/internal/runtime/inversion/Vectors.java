package hps.internal.runtime.inversion;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on vectors of the model. */
final class Vectors {
  private Vectors() {}

  static double[] of(int size, IntToDoubleFunction entry) {
    double[] values = new double[size];
    Arrays.setAll(values, entry);
    return values;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }
}
