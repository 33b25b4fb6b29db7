package hps.internal.numerics.krylov;

import hps.internal.numerics.dense.Matrix;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * GMRES without restarts (Saad and Schultz 1986), for a small real system that is well conditioned.
 */
public final class Gmres {
  private Gmres() {}

  /**
   * The solution whose residual is below a share of the right-hand side, or null if so many steps
   * do not find it.
   *
   * @param operator gives a fresh array
   */
  public static double @Nullable [] solve(
      UnaryOperator<double[]> operator, double[] right, double tolerance, int steps) {
    double size = Math.sqrt(dot(right, right));
    if (size == 0) {
      return new double[right.length];
    }
    double[][] basis = new double[steps + 1][];
    double[][] triangle = new double[steps][];
    double[] cosines = new double[steps];
    double[] sines = new double[steps];
    double[] residual = new double[steps + 1];
    basis[0] = Matrix.column(right).scaled(1 / size).data();
    residual[0] = size;
    for (int k = 0; k < steps; k++) {
      double[] next = operator.apply(basis[k]);
      double[] column = new double[k + 1];
      for (int j = 0; j <= k; j++) {
        column[j] = dot(basis[j], next);
        add(-column[j], basis[j], next);
      }
      double rest = Math.sqrt(dot(next, next));
      for (int j = 0; j < k; j++) {
        double upper = cosines[j] * column[j] + sines[j] * column[j + 1];
        column[j + 1] = cosines[j] * column[j + 1] - sines[j] * column[j];
        column[j] = upper;
      }
      double pivot = Math.hypot(column[k], rest);
      cosines[k] = column[k] / pivot;
      sines[k] = rest / pivot;
      column[k] = pivot;
      triangle[k] = column;
      residual[k + 1] = -sines[k] * residual[k];
      residual[k] *= cosines[k];
      if (Math.abs(residual[k + 1]) <= tolerance * size) {
        return combination(basis, triangle, residual, k);
      }
      basis[k + 1] = Matrix.column(next).scaled(1 / rest).data();
    }
    return null;
  }

  private static double[] combination(
      double[][] basis, double[][] triangle, double[] right, int last) {
    double[] solution = new double[basis[0].length];
    for (int k = last; k >= 0; k--) {
      double weight = right[k] / triangle[k][k];
      add(-weight, triangle[k], right);
      add(weight, basis[k], solution);
    }
    return solution;
  }

  private static void add(double factor, double[] vector, double[] sum) {
    for (int k = 0; k < vector.length; k++) {
      sum[k] += factor * vector[k];
    }
  }

  /** Two running sums keep the additions from waiting on each other. */
  private static double dot(double[] a, double[] b) {
    double even = a.length % 2 == 0 ? 0 : a[a.length - 1] * b[a.length - 1];
    double odd = 0;
    for (int k = 0; k + 1 < a.length; k += 2) {
      even += a[k] * b[k];
      odd += a[k + 1] * b[k + 1];
    }
    return even + odd;
  }
}
