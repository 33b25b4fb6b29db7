package hps.internal.numerics.dense;

/**
 * The two triangles of an LU factorization in native memory, for solves with many columns.
 * OpenBLAS's triangular solves run at a tenth of the speed of its products. So the small blocks on
 * the diagonal are inverted, which costs no forward accuracy, and all the rest is products.
 */
final class TriangularSolver {
  private static final int BLOCK = 24;

  /** Solves in place with a block on the diagonal. */
  interface BlockSolver {
    void solve(NativeMatrix triangle, boolean lower, NativeMatrix b);
  }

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
      byHalves(factors, true, b, BLOCK, Blas::trmm);
      byHalves(factors, false, b, BLOCK, Blas::trmm);
    } else {
      Blas.trsm(factors, true, b);
      Blas.trsm(factors, false, b);
    }
  }

  /** Halves a triangle down to blocks of some size, and does all but those by products. */
  static void byHalves(
      NativeMatrix triangle, boolean lower, NativeMatrix b, int block, BlockSolver small) {
    int n = triangle.rows;
    if (n <= block) {
      small.solve(triangle, lower, b);
      return;
    }
    int cut = cut(n);
    NativeMatrix top = b.block(0, cut, 0, b.cols);
    NativeMatrix bottom = b.block(cut, n, 0, b.cols);
    if (lower) {
      byHalves(triangle.block(0, cut, 0, cut), true, top, block, small);
      Blas.gemm(-1, triangle.block(cut, n, 0, cut), false, top, false, 1, bottom);
      byHalves(triangle.block(cut, n, cut, n), true, bottom, block, small);
    } else {
      byHalves(triangle.block(cut, n, cut, n), false, bottom, block, small);
      Blas.gemm(-1, triangle.block(0, cut, cut, n), false, bottom, false, 1, top);
      byHalves(triangle.block(0, cut, 0, cut), false, top, block, small);
    }
  }

  /** Replaces B by B times the inverse of one triangle. */
  void divide(NativeMatrix b, boolean lower) {
    BlockSolver small = inverted ? Blas::trmmRight : Blas::trsmRight;
    // The narrow products at the bottom of the halving are quick only while B stays in the cache.
    for (int from = 0; from < b.rows && b.cols > 0; from += MatrixProducts.PANEL) {
      int to = Math.min(b.rows, from + MatrixProducts.PANEL);
      divideByHalves(factors, lower, b.block(from, to, 0, b.cols), small);
    }
  }

  private static void divideByHalves(
      NativeMatrix triangle, boolean lower, NativeMatrix b, BlockSolver small) {
    int n = triangle.rows;
    if (n <= BLOCK) {
      small.solve(triangle, lower, b);
      return;
    }
    int cut = cut(n);
    NativeMatrix left = b.block(0, b.rows, 0, cut);
    NativeMatrix right = b.block(0, b.rows, cut, n);
    if (lower) {
      divideByHalves(triangle.block(cut, n, cut, n), true, right, small);
      Blas.gemm(-1, right, false, triangle.block(cut, n, 0, cut), false, 1, left);
      divideByHalves(triangle.block(0, cut, 0, cut), true, left, small);
    } else {
      divideByHalves(triangle.block(0, cut, 0, cut), false, left, small);
      Blas.gemm(-1, left, false, triangle.block(0, cut, cut, n), false, 1, right);
      divideByHalves(triangle.block(cut, n, cut, n), false, right, small);
    }
  }
}
