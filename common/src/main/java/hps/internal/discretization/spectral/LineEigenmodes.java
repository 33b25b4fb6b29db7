package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The eigenvectors of minus the second derivative on a line with zero ends, collocated at the Gauss
 * nodes. That matrix is symmetric once scaled by the roots of the weights.
 *
 * @param vectors orthonormal in the scaled values; node by mode
 * @param toModes takes values at the Gauss nodes to the modes' amplitudes
 * @param ends q x 2: the amplitudes of the second derivative of a unit value at each end. Their
 *     negatives are also the modes' outward derivatives at that end.
 * @param pairs q^2 x q: at each node, the product of each two vectors
 */
@SuppressWarnings("ArrayRecordComponent")
public record LineEigenmodes(
    double[] eigenvalues,
    Matrix vectors,
    Matrix toModes,
    Matrix fromModes,
    Matrix ends,
    NativeMatrix pairs) {
  private static final Map<Integer, LineEigenmodes> BY_ORDER = new ConcurrentHashMap<>();

  public static LineEigenmodes of(int order) {
    return BY_ORDER.computeIfAbsent(order, LineEigenmodes::compute);
  }

  private static LineEigenmodes compute(int q) {
    Matrix second = ReferenceLeaf.of(q).second();
    double[] w = Gauss.rule(q).weights();
    Matrix scaled = Matrix.of(q, q, (i, j) -> -second.re(i + (j + 1) * q) * Math.sqrt(w[i] / w[j]));
    Matrix stiffness = scaled.plus(scaled.transposed()).scaled(0.5);
    Matrix rough = stiffness.copy();
    Blas.symmetricEigen(rough);
    // The solver's errors scale with the largest eigenvalue. One perturbation step removes them
    // from the low modes, where they would act as an error in the wavenumber.
    Matrix nearly = rough.transposeTimes(stiffness.times(rough));
    Matrix overlap = rough.transposeTimes(rough);
    double[] lambda =
        Matrix.of(q, 1, (m, j) -> nearly.re(m + m * q) / overlap.re(m + m * q)).data();
    Matrix step =
        Matrix.of(
            q,
            q,
            (m, n) -> {
              double gap = lambda[n] - lambda[m];
              return Math.abs(gap) > 1e-3 * lambda[n]
                  ? (nearly.re(m + n * q) - lambda[n] * overlap.re(m + n * q)) / gap
                  : ((m == n ? 1 : 0) - overlap.re(m + n * q)) / 2;
            });
    Matrix v = rough.plus(rough.times(step));
    Matrix toModes = Matrix.of(q, q, (m, i) -> v.re(i + m * q) * Math.sqrt(w[i]));
    return new LineEigenmodes(
        lambda,
        v,
        toModes,
        Matrix.of(q, q, (i, m) -> v.re(i + m * q) / Math.sqrt(w[i])),
        toModes.times(Matrix.beside(second.columnRange(0, 1), second.columnRange(q + 1, q + 2))),
        Workspace.resident(
            Matrix.of(q * q, q, (k, i) -> v.re(i + k % q * q) * v.re(i + k / q * q))));
  }
}
