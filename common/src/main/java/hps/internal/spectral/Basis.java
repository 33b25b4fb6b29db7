package hps.internal.spectral;

import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;

/** The Lagrange polynomials of a set of nodes, in barycentric form (Berrut and Trefethen 2004). */
public final class Basis {
  private final double[] nodes;
  private final double[] weights;
  private final Matrix derivative;
  private final Matrix fromLegendre;
  private final Matrix toLegendre;

  Basis(double[] nodes) {
    this.nodes = nodes;
    int n = nodes.length;
    weights = new double[n];
    derivative = Matrix.zeros(n, n, false);
    fromLegendre = Matrix.zeros(n, n, false);
    for (int i = 0; i < n; i++) {
      double product = 1;
      for (int j = 0; j < n; j++) {
        product *= i == j ? 1 : 2 * (nodes[i] - nodes[j]);
      }
      weights[i] = 1 / product;
    }
    double[] legendre = new double[n];
    for (int i = 0; i < n; i++) {
      Gauss.legendre(nodes[i], legendre);
      for (int j = 0; j < n; j++) {
        fromLegendre.data()[i + j * n] = legendre[j];
        if (i != j) {
          double entry = weights[j] / weights[i] / (nodes[i] - nodes[j]);
          derivative.data()[i + j * n] = entry;
          // Rows that sum to zero differentiate a constant exactly.
          derivative.data()[i + i * n] -= entry;
        }
      }
    }
    toLegendre = Lu.factor(fromLegendre.copy()).solve(Matrix.identity(n));
  }

  public double[] nodes() {
    return nodes;
  }

  /** Takes values at the nodes to the derivative's values there. */
  public Matrix derivative() {
    return derivative;
  }

  /** Takes values at the nodes to Legendre coefficients. */
  public Matrix toLegendre() {
    return toLegendre;
  }

  public Matrix fromLegendre() {
    return fromLegendre;
  }

  /** Takes values at the nodes to values at the points. */
  public Matrix at(double... points) {
    int m = points.length;
    Matrix result = Matrix.zeros(m, nodes.length, false);
    double[] terms = new double[nodes.length];
    for (int k = 0; k < m; k++) {
      double sum = 0;
      int hit = -1;
      for (int j = 0; j < nodes.length; j++) {
        terms[j] = weights[j] / (points[k] - nodes[j]);
        sum += terms[j];
        hit = Double.isInfinite(terms[j]) ? j : hit;
      }
      for (int j = 0; j < nodes.length; j++) {
        result.data()[k + j * m] = hit < 0 ? terms[j] / sum : j == hit ? 1 : 0;
      }
    }
    return result;
  }
}
