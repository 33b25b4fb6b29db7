package hps.internal.input.gmsh;

/**
 * Polynomials on [0, 1] by their coefficients in the Bernstein basis. Such a polynomial lies
 * between its least and greatest coefficients, and starts and ends at its first and last.
 */
final class Bernstein {
  private static final double[][] BINOMIALS = new double[2 * GmshElementType.MAX_ORDER][];

  /** By degree and node, the coefficients of the Lagrange polynomials of evenly spaced nodes. */
  private static final double[][][] LAGRANGE = new double[GmshElementType.MAX_ORDER + 1][][];

  static {
    BINOMIALS[0] = new double[] {1};
    for (int degree = 1; degree < BINOMIALS.length; degree++) {
      BINOMIALS[degree] = timesLinear(BINOMIALS[degree - 1], 1, 1);
    }
    for (int degree = 0; degree < LAGRANGE.length; degree++) {
      LAGRANGE[degree] = new double[degree + 1][];
      for (int node = 0; node <= degree; node++) {
        LAGRANGE[degree][node] = lagrange(degree, node);
      }
    }
  }

  private Bernstein() {}

  static double binomial(int n, int k) {
    return BINOMIALS[n][k];
  }

  /** The polynomial with these values at evenly spaced nodes. Its ends are exact. */
  static double[] interpolate(double[] values) {
    int degree = values.length - 1;
    double[] coefficients = values.clone();
    for (int k = 1; k < degree; k++) {
      // Differences keep the rounding small far from the origin.
      double sum = 0;
      for (int node = 1; node <= degree; node++) {
        sum += LAGRANGE[degree][node][k] * (values[node] - values[0]);
      }
      coefficients[k] = values[0] + sum;
    }
    return coefficients;
  }

  /** The parts before and after t, each on [0, 1] again, by de Casteljau's algorithm. */
  static double[][] split(double[] coefficients, double t) {
    int degree = coefficients.length - 1;
    double[] before = new double[degree + 1];
    double[] after = coefficients.clone();
    for (int step = 0; step <= degree; step++) {
      before[step] = after[0];
      for (int k = 0; k < degree - step; k++) {
        after[k] += t * (after[k + 1] - after[k]);
      }
    }
    return new double[][] {before, after};
  }

  static double value(double[] coefficients, double t) {
    return split(coefficients, t)[1][0];
  }

  /** The greatest value, to rounding. */
  static double maximum(double[] coefficients) {
    double magnitude = 0;
    for (double coefficient : coefficients) {
      magnitude = Math.max(magnitude, Math.abs(coefficient));
    }
    return maximum(coefficients, coefficients[0], 16 * Math.ulp(magnitude));
  }

  private static double maximum(double[] coefficients, double known, double tolerance) {
    double best = Math.max(known, coefficients[coefficients.length - 1]);
    for (double coefficient : coefficients) {
      if (coefficient > best + tolerance) {
        double[][] halves = split(coefficients, 0.5);
        return maximum(halves[1], maximum(halves[0], best, tolerance), tolerance);
      }
    }
    return best;
  }

  /** Multiplies out the factors, which is exact in integers up to the last division. */
  private static double[] lagrange(int degree, int node) {
    double[] product = {1};
    double denominator = 1;
    for (int other = 0; other <= degree; other++) {
      if (other != node) {
        product = timesLinear(product, -other, degree - other);
        denominator *= node - other;
      }
    }
    for (int k = 0; k <= degree; k++) {
      product[k] /= denominator * binomial(degree, k);
    }
    return product;
  }

  /** The product with atStart (1 - t) + atEnd t, in the basis without its binomial factors. */
  private static double[] timesLinear(double[] terms, double atStart, double atEnd) {
    double[] product = new double[terms.length + 1];
    for (int k = 0; k < terms.length; k++) {
      product[k] += atStart * terms[k];
      product[k + 1] += atEnd * terms[k];
    }
    return product;
  }
}
