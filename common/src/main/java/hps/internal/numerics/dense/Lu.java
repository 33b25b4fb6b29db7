package hps.internal.numerics.dense;

import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An LU factorization with partial pivoting. A singular matrix is not refused: its solutions are
 * not finite, and its {@link #condition} is infinite.
 *
 * @param factors L below the diagonal, and U on and above it
 * @param order the original index of each row
 */
@SuppressWarnings("ArrayRecordComponent")
public record Lu(Matrix factors, int[] order) implements Serializable {
  /** Factors a matrix with at least as many rows as columns, in place. */
  public static Lu factor(Matrix a) {
    try (Workspace work = new Workspace()) {
      NativeMatrix view = work.upload(a);
      int[] order = RecursiveLu.factor(view);
      view.readInto(a, 0, 0);
      return new Lu(a, order);
    }
  }

  public long bytes() {
    return factors.bytes() + 4L * order.length;
  }

  public Matrix solve(Matrix b) {
    if (b.complex() && !factors.complex()) {
      return solve(b.split()).joined();
    }
    Matrix x = permuted(b.widened(factors.complex()));
    if (x.size() == 0) {
      return x;
    }
    if (x.cols() <= MatrixProducts.FEW_COLUMNS) {
      FewColumnKernels.solve(factors, x);
      return x;
    }
    try (Workspace work = new Workspace()) {
      TriangularSolver triangles = new TriangularSolver(work, factors);
      int width = Math.min(MatrixProducts.PANEL, x.cols());
      NativeMatrix buffer = work.allocate(x.rows(), width, x.complex());
      for (int from = 0; from < x.cols(); from += width) {
        NativeMatrix panel = buffer.reshaped(x.rows(), Math.min(width, x.cols() - from));
        panel.write(x, from);
        triangles.solve(panel);
        panel.readInto(x, 0, from);
      }
    }
    return x;
  }

  /** Solves with the transpose, without conjugation. */
  public Matrix solveTransposed(Matrix b) {
    if (b.complex() && !factors.complex()) {
      return solveTransposed(b.split()).joined();
    }
    return divide(b.widened(factors.complex()).transposed()).transposed();
  }

  /** B times the inverse, for a B that is complex if and only if the factors are. */
  public Matrix divide(Matrix b) {
    Matrix x = Matrix.zeros(b.rows(), b.cols(), b.complex());
    if (x.size() == 0) {
      return x;
    }
    try (Workspace work = new Workspace()) {
      TriangularSolver triangles = new TriangularSolver(work, factors);
      NativeMatrix quotient = work.upload(b);
      triangles.divide(quotient, false);
      triangles.divide(quotient, true);
      for (int j = 0; j < order.length; j++) {
        quotient.block(0, b.rows(), j, j + 1).readInto(x, 0, order[j]);
      }
    }
    return x;
  }

  /** A copy of B with its rows in the pivots' order. */
  private Matrix permuted(Matrix b) {
    Matrix result = b.copy();
    int width = b.width();
    int[] moved = IntStream.range(0, order.length).filter(row -> order[row] != row).toArray();
    for (int start = 0; start < b.data().length && moved.length > 0; start += b.rows() * width) {
      for (int row : moved) {
        result.data()[start + row * width] = b.data()[start + order[row] * width];
        result.data()[start + row * width + width - 1] =
            b.data()[start + order[row] * width + width - 1];
      }
    }
    return result;
  }

  /**
   * Estimates how much a solve magnifies errors, from its response to a seeded random right-hand
   * side. Unlike a norm-wise condition number it does not mind rows of very different sizes.
   *
   * @param rowSizes the size of the terms that were summed to make each row
   */
  public double condition(double[] rowSizes) {
    return condition(this::solve, rowSizes);
  }

  /** The same estimate for any other factorization. */
  public static double condition(UnaryOperator<Matrix> solve, double[] rowSizes) {
    SplittableRandom random = new SplittableRandom(rowSizes.length);
    return solve
        .apply(Matrix.of(rowSizes.length, 2, (i, j) -> rowSizes[i] * random.nextDouble(-1, 1)))
        .maxAbs();
  }

  /** Raises each entry of {@code sizes} to the largest real or imaginary part in that row. */
  public static void measureRows(Matrix a, double[] sizes) {
    int shift = a.width() - 1;
    int run = a.rows() * a.width();
    for (int start = 0; start < a.data().length; start += run) {
      for (int i = 0; i < run; i++) {
        double size = Math.abs(a.data()[start + i]);
        if (size > sizes[i >> shift]) {
          sizes[i >> shift] = size;
        }
      }
    }
  }
}
