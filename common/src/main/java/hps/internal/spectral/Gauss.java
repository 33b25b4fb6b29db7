package hps.internal.spectral;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Gauss-Legendre quadrature on [-1, 1], and the Legendre polynomials. */
public final class Gauss {
  private static final Map<Integer, Rule> RULES = new ConcurrentHashMap<>();

  private Gauss() {}

  public static Rule rule(int points) {
    return RULES.computeIfAbsent(points, Gauss::compute);
  }

  /** The values of the first {@code values.length} Legendre polynomials. */
  public static void legendre(double x, double[] values) {
    double previous = 0;
    double current = 1;
    for (int n = 0; n < values.length; n++) {
      values[n] = current;
      current = ((2 * n + 1) * x * current - n * previous) / (n + 1);
      previous = values[n];
    }
  }

  private static Rule compute(int n) {
    double[] nodes = new double[n];
    double[] weights = new double[n];
    double[] p = new double[n + 1];
    for (int k = 0; k < (n + 1) / 2; k++) {
      double x = 2 * k + 1 == n ? 0 : -Math.cos(Math.PI * (k + 0.75) / (n + 0.5));
      double slope = 0;
      for (int step = 0; step < 8; step++) {
        legendre(x, p);
        slope = n * (x * p[n] - p[n - 1]) / ((x - 1) * (x + 1));
        x -= p[n] / slope;
      }
      nodes[n - 1 - k] = -x;
      nodes[k] = x;
      weights[k] = 2 / ((1 - x) * (1 + x) * slope * slope);
      weights[n - 1 - k] = weights[k];
    }
    return new Rule(nodes, weights);
  }
}
