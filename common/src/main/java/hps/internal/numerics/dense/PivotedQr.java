package hps.internal.numerics.dense;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.openblas.global.openblas;

/** The QR factorization with column pivoting, which reveals a matrix's numerical rank. */
public final class PivotedQr {
  private static final int WORK_PER_COLUMN = 40;

  private PivotedQr() {}

  /**
   * Orthonormal columns whose span misses no column of A by more than a length. There are as many
   * as A allows if it holds what is not a number.
   */
  public static Matrix range(Matrix a, double negligible) {
    int m = a.rows();
    int n = a.cols();
    int steps = Math.min(m, n);
    if (steps == 0) {
      return Matrix.zeros(m, 0, a.complex());
    }
    try (Workspace work = new Workspace()) {
      // Zeros leave every column free to be a pivot.
      IntPointer pivots = new IntPointer(work.upload(Matrix.zeros(n, 1, false)).pointer());
      NativeMatrix view = work.upload(a);
      int room = WORK_PER_COLUMN * (n + 1);
      DoublePointer qr = view.pointer();
      DoublePointer tau = work.allocate(steps, 1, true).pointer();
      DoublePointer scratch = work.allocate(room, 1, true).pointer();
      DoublePointer norms = work.allocate(n, 2, false).pointer();
      check(
          a.complex()
              ? openblas.LAPACKE_zgeqp3_work(
                  CblasColMajor, m, n, qr, m, pivots, tau, scratch, room, norms)
              : openblas.LAPACKE_dgeqp3_work(
                  CblasColMajor, m, n, qr, m, pivots, tau, scratch, room));
      int rank = rank(view.block(0, steps, 0, steps).read(), negligible);
      check(
          a.complex()
              ? openblas.LAPACKE_zungqr_work(
                  CblasColMajor, m, rank, rank, qr, m, tau, scratch, room)
              : openblas.LAPACKE_dorgqr_work(
                  CblasColMajor, m, rank, rank, qr, m, tau, scratch, room));
      return view.block(0, m, 0, rank).read();
    }
  }

  private static int rank(Matrix r, double negligible) {
    int rank = 0;
    while (rank < r.rows() && !(r.abs(rank * (r.rows() + 1)) <= negligible)) {
      rank++;
    }
    return rank;
  }

  private static void check(int status) {
    if (status != 0) {
      throw new IllegalStateException("the pivoted QR refused its argument " + -status);
    }
  }
}
