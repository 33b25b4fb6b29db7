package hps.internal.numerics.dense;

/**
 * The two triangles of an LU factorization in native memory, for solves with many columns.
 * OpenBLAS's triangular solves run at a tenth of the speed of its products. So the small blocks on
 * the diagonal are inverted, which costs no forward accuracy, and all the rest is products.
 */
final class TriangularSolver {
  private static final int BLOCK = 24;

  private final NativeMatrix factors;

  /** False if a pivot is zero: then only a true solve gives the infinities that show it. */
  private final boolean inverted;

  TriangularSolver(Workspace work, Matrix lu) {
    factors = work.upload(lu);
    boolean regular = true;
    for (int k = 0; k < lu.rows(); k++) {
      regular &= lu.abs(k * (lu.rows() + 1)) > 0;
    }
    inverted = regular;
    if (inverted) {
      invertBlocks(factors);
    }
  }

  private static int cut(int size) {
    return (size / 2 + 7) / 8 * 8;
  }

  private static void invertBlocks(NativeMatrix square) {
    int n = square.rows;
    if (n <= BLOCK) {
      Blas.trtri(square, true);
      Blas.trtri(square, false);
    } else {
      invertBlocks(square.block(0, cut(n), 0, cut(n)));
      invertBlocks(square.block(cut(n), n, cut(n), n));
    }
  }

  /** In place, for rows that are in the pivots' order. */
  void solve(NativeMatrix b) {
    if (inverted) {
      solve(factors, true, b);
      solve(factors, false, b);
    } else {
      Blas.trsm(factors, true, b);
      Blas.trsm(factors, false, b);
    }
  }

  private static void solve(NativeMatrix triangle, boolean lower, NativeMatrix b) {
    int n = triangle.rows;
    if (n <= BLOCK) {
      Blas.trmm(triangle, lower, b);
      return;
    }
    int cut = cut(n);
    NativeMatrix top = b.block(0, cut, 0, b.cols);
    NativeMatrix bottom = b.block(cut, n, 0, b.cols);
    if (lower) {
      solve(triangle.block(0, cut, 0, cut), true, top);
      Blas.gemm(-1, triangle.block(cut, n, 0, cut), false, top, false, 1, bottom);
      solve(triangle.block(cut, n, cut, n), true, bottom);
    } else {
      solve(triangle.block(cut, n, cut, n), false, bottom);
      Blas.gemm(-1, triangle.block(0, cut, cut, n), false, bottom, false, 1, top);
      solve(triangle.block(0, cut, 0, cut), false, top);
    }
  }
}
