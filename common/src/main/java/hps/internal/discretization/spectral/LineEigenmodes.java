package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The eigenvectors of minus the second derivative plus a potential, on a line with zero ends,
 * collocated at the Gauss nodes. That matrix is symmetric once scaled by the roots of the weights.
 *
 * @param vectors orthonormal in the scaled values; node by mode
 */
@SuppressWarnings("ArrayRecordComponent")
public record LineEigenmodes(double[] eigenvalues, Matrix vectors) implements Serializable {
  private static final Map<Integer, LineEigenmodes> BY_ORDER = new ConcurrentHashMap<>();

  private static final Map<Integer, double[]> ROOTS = new ConcurrentHashMap<>();

  /** Without a potential. */
  public static LineEigenmodes of(int order) {
    return BY_ORDER.computeIfAbsent(order, LineEigenmodes::compute);
  }

  private static LineEigenmodes compute(int q) {
    Matrix second = ReferenceLeaf.of(q).second();
    double[] w = Gauss.rule(q).weights();
    Matrix scaled = Matrix.of(q, q, (i, j) -> -second.re(i + (j + 1) * q) * Math.sqrt(w[i] / w[j]));
    return diagonalize(scaled.plus(scaled.transposed()).scaled(0.5));
  }

  /** With a potential at the Gauss nodes. */
  public static LineEigenmodes of(double[] potential) {
    int q = potential.length;
    LineEigenmodes plain = of(q);
    Matrix onModes =
        plain.vectors.transposeTimes(Pointwise.times(plain.vectors, Matrix.column(potential)));
    for (int m = 0; m < q; m++) {
      onModes.data()[m * (q + 1)] += plain.eigenvalues[m];
    }
    LineEigenmodes mixed = diagonalize(onModes);
    return new LineEigenmodes(mixed.eigenvalues, plain.vectors.times(mixed.vectors));
  }

  private static LineEigenmodes diagonalize(Matrix symmetric) {
    int q = symmetric.rows();
    Matrix rough = symmetric.copy();
    Blas.symmetricEigen(rough);
    // The solver's errors scale with the largest eigenvalue. One perturbation step removes them
    // from the low modes, where they would act as an error in the wavenumber.
    double[] nearly = rough.transposeTimes(symmetric.times(rough)).data();
    double[] overlap = rough.transposeTimes(rough).data();
    double[] lambda = new double[q];
    Arrays.setAll(lambda, m -> nearly[m + m * q] / overlap[m + m * q]);
    Matrix step = Matrix.zeros(q, q, false);
    for (int n = 0, k = 0; n < q; n++) {
      for (int m = 0; m < q; m++, k++) {
        double gap = lambda[n] - lambda[m];
        step.data()[k] =
            Math.abs(gap) > 1e-3 * Math.max(1, Math.max(Math.abs(lambda[n]), Math.abs(lambda[m])))
                ? (nearly[k] - lambda[n] * overlap[k]) / gap
                : ((m == n ? 1 : 0) - overlap[k]) / 2;
      }
    }
    return new LineEigenmodes(lambda, rough.plus(rough.times(step)));
  }

  private int order() {
    return eigenvalues.length;
  }

  private double[] rootsOfWeights() {
    return ROOTS.computeIfAbsent(
        order(), q -> Arrays.stream(Gauss.rule(q).weights()).map(Math::sqrt).toArray());
  }

  /** Takes values at the Gauss nodes to the modes' amplitudes. */
  public Matrix toModes() {
    int q = order();
    double[] roots = rootsOfWeights();
    double[] v = vectors.data();
    double[] entries = new double[q * q];
    for (int i = 0; i < q; i++) {
      for (int m = 0; m < q; m++) {
        entries[m + i * q] = v[i + m * q] * roots[i];
      }
    }
    return new Matrix(q, q, false, entries);
  }

  public Matrix fromModes() {
    int q = order();
    double[] roots = rootsOfWeights();
    double[] entries = vectors.data().clone();
    for (int m = 0; m < q; m++) {
      for (int i = 0; i < q; i++) {
        entries[i + m * q] /= roots[i];
      }
    }
    return new Matrix(q, q, false, entries);
  }

  /**
   * q x 2: the amplitudes of the second derivative of a unit value at each end. Their negatives are
   * also the modes' outward derivatives at that end.
   */
  public Matrix ends() {
    int q = order();
    double[] second = ReferenceLeaf.of(q).second().data();
    double[] roots = rootsOfWeights();
    double[] ends = new double[2 * q];
    double[] v = vectors.data();
    for (int m = 0; m < q; m++) {
      double low = 0;
      double high = 0;
      for (int i = 0; i < q; i++) {
        double weighted = v[i + m * q] * roots[i];
        low += weighted * second[i];
        high += weighted * second[i + (q + 1) * q];
      }
      ends[m] = low;
      ends[q + m] = high;
    }
    return new Matrix(q, 2, false, ends);
  }

  /** q x q^2: at each node, the product of each two vectors. */
  public Matrix pairs() {
    int q = order();
    double[] v = vectors.data();
    double[] products = new double[q * q * q];
    for (int n = 0, at = 0; n < q; n++) {
      for (int m = 0; m < q; m++, at += q) {
        for (int i = 0; i < q; i++) {
          products[at + i] = v[i + m * q] * v[i + n * q];
        }
      }
    }
    return new Matrix(q, q * q, false, products);
  }
}
