package hps.internal.numerics.dense;

import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;

/**
 * The eigenvalues of a small dense matrix, as a column, and its eigenvectors of unit length. Of a
 * real matrix's conjugate pair, the one with the positive imaginary part comes just before the
 * other.
 */
public record Eigensystem(Matrix values, Matrix vectors) {
  private static final byte NO = 'N';
  private static final byte YES = 'V';

  /** Of the Hermitian part of a matrix, in ascending order. */
  public static Eigensystem ofHermitian(Matrix matrix) {
    Blas.load();
    Matrix a = matrix.plus(adjoint(matrix)).scaled(0.5);
    int n = a.rows();
    double[] values = new double[n];
    check(
        a.complex()
            ? openblas.LAPACKE_zheevd(LAPACK_COL_MAJOR, YES, (byte) 'L', n, a.data(), n, values)
            : openblas.LAPACKE_dsyevd(LAPACK_COL_MAJOR, YES, (byte) 'L', n, a.data(), n, values));
    return new Eigensystem(Matrix.column(values), a);
  }

  public static Eigensystem of(Matrix matrix) {
    Blas.load();
    int n = matrix.rows();
    double[] a = matrix.data().clone();
    double[] unused = new double[2];
    Matrix right = Matrix.zeros(n, n, matrix.complex());
    if (matrix.complex()) {
      Matrix values = Matrix.zeros(n, 1, true);
      check(
          openblas.LAPACKE_zgeev(
              LAPACK_COL_MAJOR, NO, YES, n, a, n, values.data(), unused, 1, right.data(), n));
      return new Eigensystem(values, right);
    }
    double[] re = new double[n];
    double[] im = new double[n];
    check(
        openblas.LAPACKE_dgeev(
            LAPACK_COL_MAJOR, NO, YES, n, a, n, re, im, unused, 1, right.data(), n));
    Matrix vectors = right.widened(true);
    for (int j = 0; j < n; j++) {
      for (int k = j * n; k < (j + 1) * n && im[j] > 0; k++) {
        vectors.set(k, right.re(k), right.re(k + n));
        vectors.set(k + n, right.re(k), -right.re(k + n));
      }
    }
    return new Eigensystem(Matrix.fromParts(n, 1, re, im), vectors);
  }

  /**
   * Orthonormal Schur vectors for some eigenvalues of the greatest magnitude. They are real if the
   * matrix is, and one more than asked for if a conjugate pair would be parted.
   */
  public static Matrix dominantSubspace(Matrix matrix, int count) {
    Blas.load();
    int n = matrix.rows();
    double[] t = matrix.data().clone();
    Matrix q = Matrix.zeros(n, n, matrix.complex());
    double[] re = new double[n * matrix.width()];
    double[] im = new double[n];
    int[] found = new int[1];
    check(
        matrix.complex()
            ? openblas.LAPACKE_zgees(
                LAPACK_COL_MAJOR, YES, NO, null, n, t, n, found, re, q.data(), n)
            : openblas.LAPACKE_dgees(
                LAPACK_COL_MAJOR, YES, NO, null, n, t, n, found, re, im, q.data(), n));
    Matrix values = matrix.complex() ? new Matrix(n, 1, true, re) : Matrix.fromParts(n, 1, re, im);
    int[] chosen = new int[n];
    IntStream.range(0, n)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -values.abs(k)))
        .limit(count)
        .forEach(k -> chosen[k] = 1);
    double[] unused = new double[1];
    double[] work = new double[2 * n];
    check(
        matrix.complex()
            ? openblas.LAPACKE_ztrsen_work(
                LAPACK_COL_MAJOR,
                NO,
                YES,
                chosen,
                n,
                t,
                n,
                q.data(),
                n,
                re,
                found,
                unused,
                unused,
                work,
                n)
            : openblas.LAPACKE_dtrsen_work(
                LAPACK_COL_MAJOR,
                NO,
                YES,
                chosen,
                n,
                t,
                n,
                q.data(),
                n,
                re,
                im,
                found,
                unused,
                unused,
                work,
                n,
                new int[1],
                1));
    return q.columnRange(0, found[0]);
  }

  /** The conjugate transpose. */
  public static Matrix adjoint(Matrix a) {
    return conjugate(a).transposed();
  }

  public static Matrix conjugate(Matrix a) {
    if (!a.complex()) {
      return a;
    }
    Matrix result = a.copy();
    for (int k = 1; k < result.data().length; k += 2) {
      result.data()[k] = -result.data()[k];
    }
    return result;
  }

  private static void check(int status) {
    if (status != 0) {
      throw new IllegalStateException("a dense eigenproblem failed with status " + status);
    }
  }
}
