package hps.internal.numerics.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;

/** The calls into OpenBLAS. All operands of a call are real, or all are complex. */
public final class Blas {
  /** The complex constants -1, 0 and 1, which the complex routines take by address. */
  private static final class ComplexUnits {
    static final DoublePointer[] UNITS = {
      new DoublePointer(-1.0, 0.0), new DoublePointer(0.0, 0.0), new DoublePointer(1.0, 0.0)
    };

    static DoublePointer of(int value) {
      return UNITS[value + 1];
    }
  }

  private static final int COLUMNS = CblasColMajor;
  private static final int PLAIN = CblasNoTrans;

  /** The multiplications that a product makes in the time of one interchange of two entries. */
  private static final int SWAP_WORK = 32;

  private Blas() {}

  /** Loads the native library now, if that has not happened yet. */
  public static void load() {
    OpenBlasLoader.load();
  }

  /** Sets how many threads each call may use, for the whole process. */
  public static void useThreads(int threads) {
    BlasThreads.setCount(threads);
  }

  /** Which library this process uses. */
  public static String description() {
    return OpenBlasLoader.load();
  }

  /** C = alpha op(A) op(B) + beta C, where alpha and beta are -1, 0 or 1. */
  public static void gemm(
      int alpha,
      NativeMatrix a,
      boolean transposeA,
      NativeMatrix b,
      boolean transposeB,
      int beta,
      NativeMatrix c) {
    int m = c.rows;
    int n = c.cols;
    int k = transposeA ? a.rows : a.cols;
    long work = (long) k * (c.complex ? 4 : 1);
    // Each strip packs the whole of one operand for itself, so that should be the smaller one.
    if (n >= m) {
      BlasThreads.split(
          n,
          work * m,
          (from, to) -> {
            NativeMatrix part = transposeB ? b.block(from, to, 0, k) : b.block(0, k, from, to);
            gemmStrip(alpha, a, transposeA, part, transposeB, beta, c.block(0, m, from, to));
          });
    } else {
      BlasThreads.split(
          m,
          work * n,
          (from, to) -> {
            NativeMatrix part = transposeA ? a.block(0, k, from, to) : a.block(from, to, 0, k);
            gemmStrip(alpha, part, transposeA, b, transposeB, beta, c.block(from, to, 0, n));
          });
    }
  }

  private static void gemmStrip(
      int alpha,
      NativeMatrix a,
      boolean transposeA,
      NativeMatrix b,
      boolean transposeB,
      int beta,
      NativeMatrix c) {
    int opA = transposeA ? CblasTrans : CblasNoTrans;
    int opB = transposeB ? CblasTrans : CblasNoTrans;
    int m = c.rows;
    int n = c.cols;
    int k = transposeA ? a.rows : a.cols;
    DoublePointer pa = a.pointer();
    DoublePointer pb = b.pointer();
    DoublePointer pc = c.pointer();
    if (c.complex) {
      DoublePointer za = ComplexUnits.of(alpha);
      DoublePointer zb = ComplexUnits.of(beta);
      openblas.cblas_zgemm(
          COLUMNS, opA, opB, m, n, k, za, pa, a.stride, pb, b.stride, zb, pc, c.stride);
    } else {
      openblas.cblas_dgemm(
          COLUMNS, opA, opB, m, n, k, alpha, pa, a.stride, pb, b.stride, beta, pc, c.stride);
    }
  }

  /** Takes one matrix from another; neither may be a block of some rows. */
  public static void subtract(NativeMatrix a, NativeMatrix from) {
    openblas.cblas_daxpy(a.asReal().rows * a.cols, -1, a.pointer(), 1, from.pointer(), 1);
  }

  /** Solves in place with the unit lower, or the upper, triangle of a square matrix. */
  static void trsm(NativeMatrix triangle, boolean lower, NativeMatrix b) {
    triangular(true, CblasLeft, triangle, lower, b);
  }

  /** Multiplies in place by one of the same triangles. */
  static void trmm(NativeMatrix triangle, boolean lower, NativeMatrix b) {
    triangular(false, CblasLeft, triangle, lower, b);
  }

  /** As {@link #trsm}, with the triangle on the right. */
  static void trsmRight(NativeMatrix triangle, boolean lower, NativeMatrix b) {
    triangular(true, CblasRight, triangle, lower, b);
  }

  /** As {@link #trmm}, with the triangle on the right. */
  static void trmmRight(NativeMatrix triangle, boolean lower, NativeMatrix b) {
    triangular(false, CblasRight, triangle, lower, b);
  }

  private static void triangular(
      boolean solve, int side, NativeMatrix a, boolean lower, NativeMatrix b) {
    long work = (long) a.rows * a.rows / 2 * (b.complex ? 4 : 1);
    boolean left = side == CblasLeft;
    BlasThreads.split(
        left ? b.cols : b.rows,
        work,
        (from, to) -> {
          NativeMatrix strip = left ? b.block(0, b.rows, from, to) : b.block(from, to, 0, b.cols);
          triangularStrip(solve, side, a, lower, strip);
        });
  }

  private static void triangularStrip(
      boolean solve, int side, NativeMatrix a, boolean lower, NativeMatrix b) {
    int uplo = lower ? CblasLower : CblasUpper;
    int diag = lower ? CblasUnit : CblasNonUnit;
    int m = b.rows;
    int n = b.cols;
    int lda = a.stride;
    int ldb = b.stride;
    DoublePointer pa = a.pointer();
    DoublePointer pb = b.pointer();
    DoublePointer one = ComplexUnits.of(1);
    if (b.complex && solve) {
      openblas.cblas_ztrsm(COLUMNS, side, uplo, PLAIN, diag, m, n, one, pa, lda, pb, ldb);
    } else if (b.complex) {
      openblas.cblas_ztrmm(COLUMNS, side, uplo, PLAIN, diag, m, n, one, pa, lda, pb, ldb);
    } else if (solve) {
      openblas.cblas_dtrsm(COLUMNS, side, uplo, PLAIN, diag, m, n, 1, pa, lda, pb, ldb);
    } else {
      openblas.cblas_dtrmm(COLUMNS, side, uplo, PLAIN, diag, m, n, 1, pa, lda, pb, ldb);
    }
  }

  /** Inverts one of the same triangles in place; it must have no zero on its diagonal. */
  static void trtri(NativeMatrix a, boolean lower) {
    byte half = (byte) (lower ? 'L' : 'U');
    byte diagonal = (byte) (lower ? 'U' : 'N');
    int status =
        a.complex
            ? openblas.LAPACKE_ztrtri_work(COLUMNS, half, diagonal, a.rows, a.pointer(), a.stride)
            : openblas.LAPACKE_dtrtri_work(COLUMNS, half, diagonal, a.rows, a.pointer(), a.stride);
    if (status != 0) {
      throw new IllegalStateException("trtri failed with status " + status);
    }
  }

  /**
   * Factors in place with partial pivoting, on one thread. Gives the row, counted from 1, with
   * which each row in turn was interchanged.
   */
  static int[] getrf(NativeMatrix a) {
    int[] partners = new int[Math.min(a.rows, a.cols)];
    if (partners.length == 0) {
      return partners;
    }
    try (IntPointer swaps = new IntPointer(partners.length)) {
      // A zero pivot is left to show as an infinite condition number.
      int status =
          a.complex
              ? openblas.LAPACKE_zgetrf_work(COLUMNS, a.rows, a.cols, a.pointer(), a.stride, swaps)
              : openblas.LAPACKE_dgetrf_work(COLUMNS, a.rows, a.cols, a.pointer(), a.stride, swaps);
      if (status < 0) {
        throw new IllegalStateException("getrf refused its argument " + -status);
      }
      swaps.get(partners);
    }
    return partners;
  }

  /** Makes the interchanges that {@link #getrf} gave in other columns. */
  static void laswp(NativeMatrix a, int[] partners) {
    int count = partners.length;
    try (IntPointer swaps = new IntPointer(partners)) {
      BlasThreads.split(
          a.cols,
          (long) SWAP_WORK * count,
          (from, to) -> {
            DoublePointer strip = a.block(0, a.rows, from, to).pointer();
            if (a.complex) {
              openblas.LAPACKE_zlaswp_work(COLUMNS, to - from, strip, a.stride, 1, count, swaps, 1);
            } else {
              openblas.LAPACKE_dlaswp_work(COLUMNS, to - from, strip, a.stride, 1, count, swaps, 1);
            }
          });
    }
  }

  /** Replaces a real symmetric matrix by its eigenvectors, and gives the eigenvalues, ascending. */
  public static double[] symmetricEigen(Matrix a) {
    load();
    double[] values = new double[a.rows()];
    double[] work = new double[64 * a.rows()];
    int n = a.rows();
    int status =
        openblas.LAPACKE_dsyev_work(
            COLUMNS, (byte) 'V', (byte) 'U', n, a.data(), n, values, work, work.length);
    if (status != 0) {
      throw new IllegalStateException("dsyev failed with status " + status);
    }
    return values;
  }
}
