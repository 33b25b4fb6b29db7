package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.util.Arrays;
import org.apache.commons.numbers.core.DD;

/** The Lagrange polynomials of a set of nodes, in barycentric form (Berrut and Trefethen 2004). */
public final class LagrangeBasis {
  private final double[] nodes;
  private final double[] weights;
  private final Matrix derivative;
  private final Matrix secondDerivative;
  private final Matrix fromLegendre;
  private final Matrix toLegendre;

  LagrangeBasis(DD[] exact) {
    int n = exact.length;
    nodes = Arrays.stream(exact).mapToDouble(DD::doubleValue).toArray();
    DD[] products = new DD[n];
    for (int i = 0; i < n; i++) {
      products[i] = DD.ONE;
      for (int j = 0; j < n; j++) {
        products[i] = i == j ? products[i] : products[i].multiply(exact[i].subtract(exact[j]));
      }
    }
    weights = Arrays.stream(products).mapToDouble(p -> 1 / p.doubleValue()).toArray();
    derivative = Matrix.zeros(n, n, false);
    secondDerivative = Matrix.zeros(n, n, false);
    fromLegendre = Matrix.zeros(n, n, false);
    double[] legendre = new double[n];
    for (int i = 0; i < n; i++) {
      differentiate(exact, products, i);
      Gauss.legendre(nodes[i], legendre);
      fromLegendre.add(i, 0, Matrix.column(legendre).transposed());
    }
    toLegendre = Lu.factor(fromLegendre.copy()).solve(Matrix.identity(n));
  }

  /** Fills a row of both derivatives; each row sums to zero. */
  private void differentiate(DD[] exact, DD[] products, int i) {
    int n = exact.length;
    DD diagonal = DD.ZERO;
    for (int j = 0; j < n; j++) {
      diagonal = i == j ? diagonal : diagonal.add(exact[i].subtract(exact[j]).reciprocal());
    }
    DD secondDiagonal = DD.ZERO;
    for (int j = 0; j < n; j++) {
      if (j != i) {
        DD overGap = exact[i].subtract(exact[j]).reciprocal();
        DD first = products[i].divide(products[j]).multiply(overGap);
        DD second = first.multiply(diagonal.subtract(overGap)).multiply(2);
        derivative.set(i + j * n, first.doubleValue(), 0);
        secondDerivative.set(i + j * n, second.doubleValue(), 0);
        secondDiagonal = secondDiagonal.subtract(second);
      }
    }
    derivative.set(i + i * n, diagonal.doubleValue(), 0);
    secondDerivative.set(i + i * n, secondDiagonal.doubleValue(), 0);
  }

  Matrix secondDerivative() {
    return secondDerivative;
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
