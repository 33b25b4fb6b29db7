package hps.internal.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;

import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** The calls into OpenBLAS. All operands of a call are real, or all are complex. */
public final class Blas {
  /** The complex constants -1, 0 and 1, which the complex routines take by address. */
  private static final DoublePointer[] UNITS;

  static {
    Loader.load(openblas.class);
    UNITS =
        new DoublePointer[] {
          new DoublePointer(-1.0, 0.0), new DoublePointer(0.0, 0.0), new DoublePointer(1.0, 0.0)
        };
    // Spark runs a task on each core, so further threads would only compete with them.
    useThreads(1);
  }

  private Blas() {}

  /** Loads the native library now, if that has not happened yet. */
  public static void load() {}

  /** Sets how many threads each call may use, for the whole process. */
  public static void useThreads(int threads) {
    openblas.blas_set_num_threads(threads);
  }

  public static String description() {
    return "OpenBLAS (native, bundled)";
  }

  /** C = alpha op(A) op(B) + beta C, where alpha and beta are -1, 0 or 1. */
  public static void gemm(
      int alpha, View a, boolean transposeA, View b, boolean transposeB, int beta, View c) {
    int opA = transposeA ? CblasTrans : CblasNoTrans;
    int opB = transposeB ? CblasTrans : CblasNoTrans;
    int inner = transposeA ? a.rows : a.cols;
    if (c.complex) {
      openblas.cblas_zgemm(
          CblasColMajor,
          opA,
          opB,
          c.rows,
          c.cols,
          inner,
          UNITS[alpha + 1],
          a.pointer(),
          a.stride,
          b.pointer(),
          b.stride,
          UNITS[beta + 1],
          c.pointer(),
          c.stride);
    } else {
      openblas.cblas_dgemm(
          CblasColMajor,
          opA,
          opB,
          c.rows,
          c.cols,
          inner,
          alpha,
          a.pointer(),
          a.stride,
          b.pointer(),
          b.stride,
          beta,
          c.pointer(),
          c.stride);
    }
  }

  /** Takes one matrix from another; neither may be a block of some rows. */
  public static void subtract(View a, View from) {
    openblas.cblas_daxpy(a.asReal().rows * a.cols, -1, a.pointer(), 1, from.pointer(), 1);
  }

  /** Solves in place with the unit lower, or the upper, triangle of a square matrix. */
  static void trsm(View triangle, boolean lower, View b) {
    int half = lower ? CblasLower : CblasUpper;
    int diagonal = lower ? CblasUnit : CblasNonUnit;
    if (b.complex) {
      openblas.cblas_ztrsm(
          CblasColMajor,
          CblasLeft,
          half,
          CblasNoTrans,
          diagonal,
          b.rows,
          b.cols,
          UNITS[2],
          triangle.pointer(),
          triangle.stride,
          b.pointer(),
          b.stride);
    } else {
      openblas.cblas_dtrsm(
          CblasColMajor,
          CblasLeft,
          half,
          CblasNoTrans,
          diagonal,
          b.rows,
          b.cols,
          1,
          triangle.pointer(),
          triangle.stride,
          b.pointer(),
          b.stride);
    }
  }

  /** Multiplies in place by one of the same triangles. */
  static void trmm(View triangle, boolean lower, View b) {
    int half = lower ? CblasLower : CblasUpper;
    int diagonal = lower ? CblasUnit : CblasNonUnit;
    if (b.complex) {
      openblas.cblas_ztrmm(
          CblasColMajor,
          CblasLeft,
          half,
          CblasNoTrans,
          diagonal,
          b.rows,
          b.cols,
          UNITS[2],
          triangle.pointer(),
          triangle.stride,
          b.pointer(),
          b.stride);
    } else {
      openblas.cblas_dtrmm(
          CblasColMajor,
          CblasLeft,
          half,
          CblasNoTrans,
          diagonal,
          b.rows,
          b.cols,
          1,
          triangle.pointer(),
          triangle.stride,
          b.pointer(),
          b.stride);
    }
  }

  /** Inverts one of the same triangles in place; it must have no zero on its diagonal. */
  static void trtri(View a, boolean lower) {
    byte half = (byte) (lower ? 'L' : 'U');
    byte diagonal = (byte) (lower ? 'U' : 'N');
    int status =
        a.complex
            ? openblas.LAPACKE_ztrtri_work(
                CblasColMajor, half, diagonal, a.rows, a.pointer(), a.stride)
            : openblas.LAPACKE_dtrtri_work(
                CblasColMajor, half, diagonal, a.rows, a.pointer(), a.stride);
    if (status != 0) {
      throw new IllegalStateException("trtri failed with status " + status);
    }
  }

  /** Factors in place with partial pivoting, and gives the original index of each row. */
  static int[] getrf(View a) {
    int[] order = new int[a.rows];
    Arrays.setAll(order, i -> i);
    int steps = Math.min(a.rows, a.cols);
    if (steps == 0) {
      return order;
    }
    try (IntPointer swaps = new IntPointer(steps)) {
      // A zero pivot is left to show as an infinite condition number.
      int status =
          a.complex
              ? openblas.LAPACKE_zgetrf_work(
                  CblasColMajor, a.rows, a.cols, a.pointer(), a.stride, swaps)
              : openblas.LAPACKE_dgetrf_work(
                  CblasColMajor, a.rows, a.cols, a.pointer(), a.stride, swaps);
      if (status < 0) {
        throw new IllegalStateException("getrf refused its argument " + -status);
      }
      int[] partners = new int[steps];
      swaps.get(partners);
      for (int i = 0; i < steps; i++) {
        int row = order[i];
        order[i] = order[partners[i] - 1];
        order[partners[i] - 1] = row;
      }
    }
    return order;
  }

  /** Replaces a real symmetric matrix by its eigenvectors, and gives the eigenvalues, ascending. */
  public static double[] symmetricEigen(Matrix a) {
    double[] values = new double[a.rows()];
    double[] work = new double[64 * a.rows()];
    int status =
        openblas.LAPACKE_dsyev_work(
            CblasColMajor,
            (byte) 'V',
            (byte) 'U',
            a.rows(),
            a.data(),
            a.rows(),
            values,
            work,
            work.length);
    if (status != 0) {
      throw new IllegalStateException("dsyev failed with status " + status);
    }
    return values;
  }
}
