package hps.internal.numerics.dense;

import java.util.Arrays;

/**
 * LU with partial pivoting by halving the columns, as in LAPACK's {@code getrf2}. Nearly all of its
 * work is in large products, which a task's threads share.
 */
final class RecursiveLu {
  /** No more columns than this are factored by one thread. */
  static final int PANEL = 128;

  private RecursiveLu() {}

  /** Factors in place, and gives the original index of each row. */
  static int[] factor(NativeMatrix a) {
    int[] partners = eliminate(a);
    int[] order = new int[a.rows];
    Arrays.setAll(order, i -> i);
    for (int i = 0; i < partners.length; i++) {
      int row = order[i];
      order[i] = order[partners[i] - 1];
      order[partners[i] - 1] = row;
    }
    return order;
  }

  /** Gives the interchanges, as {@link Blas#getrf} does. */
  private static int[] eliminate(NativeMatrix a) {
    int m = a.rows;
    int n = a.cols;
    if (Math.min(m, n) <= PANEL || BlasThreads.count() == 1) {
      return Blas.getrf(a);
    }
    int cut = Math.min(m, n) / 32 * 16;
    NativeMatrix lower = a.block(cut, m, 0, cut);
    NativeMatrix upper = a.block(0, cut, cut, n);
    NativeMatrix rest = a.block(cut, m, cut, n);

    int[] first = eliminate(a.block(0, m, 0, cut));
    Blas.laswp(a.block(0, m, cut, n), first);
    TriangularSolver.byHalves(a.block(0, cut, 0, cut), true, upper, PANEL, Blas::trsm);
    Blas.gemm(-1, lower, false, upper, false, 1, rest);
    int[] second = eliminate(rest);
    Blas.laswp(lower, second);

    int[] partners = Arrays.copyOf(first, cut + second.length);
    for (int i = 0; i < second.length; i++) {
      partners[cut + i] = cut + second[i];
    }
    return partners;
  }
}
