package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;
import java.util.List;

/** Applies a Kronecker product of real matrices, one for each axis, without forming it. */
public final class Kronecker {
  private Kronecker() {}

  /** For each column, seen as a grid U with x fastest, the column of alongX U alongY'. */
  public static Matrix apply(Matrix alongX, Matrix alongY, Matrix columns) {
    return apply(List.of(alongX, alongY), columns);
  }

  /** The same for any number of axes. */
  public static Matrix apply(List<Matrix> along, Matrix columns) {
    Matrix first = along.get(0);
    if (along.size() == 1) {
      return first.times(columns);
    }
    if (columns.complex()) {
      return apply(along, columns.split()).joined();
    }
    try (Workspace work = new Workspace()) {
      int rows = first.rows();
      int lines = columns.size() / first.cols();
      NativeMatrix done = work.allocate(rows, lines, false);
      Blas.gemm(
          1,
          work.upload(first),
          false,
          work.upload(columns.reshaped(first.cols(), lines)),
          false,
          0,
          done);
      for (Matrix next : along.subList(1, along.size())) {
        int from = next.cols();
        int to = next.rows();
        lines /= from;
        NativeMatrix right = work.upload(next);
        NativeMatrix result = work.allocate(rows, to * lines, false);
        for (int k = 0; k < lines; k++) {
          Blas.gemm(
              1,
              done.block(0, rows, k * from, (k + 1) * from),
              false,
              right,
              true,
              0,
              result.block(0, rows, k * to, (k + 1) * to));
        }
        rows *= to;
        done = result.reshaped(rows, lines);
      }
      return done.read();
    }
  }

  /**
   * The same for square matrices, and the transpose of a matrix that has a row for each grid. Each
   * product moves the last index to the front, so the grids end up as columns without being
   * transposed.
   */
  public static Matrix ofRows(List<Matrix> along, Matrix rows) {
    int order = along.get(0).rows();
    int rest = rows.data().length / order;
    try (Workspace work = new Workspace()) {
      NativeMatrix done = work.upload(new Matrix(rest, order, false, rows.data()));
      for (int axis = along.size() - 1; axis >= 0; axis--) {
        NativeMatrix result = work.allocate(order, rest, false);
        Blas.gemm(1, work.upload(along.get(axis)), false, done, true, 0, result);
        done = result.reshaped(rest, order);
      }
      int size = rows.cols();
      int grids = rows.rows();
      NativeMatrix planes = done.reshaped(size, grids * rows.width());
      if (!rows.complex()) {
        return planes.read();
      }
      Matrix columns = Matrix.zeros(size, grids, true);
      planes.readParts(columns, 0, 0);
      return columns;
    }
  }

  /** The products of one number for each axis, as a column with the first axis fastest. */
  public static Matrix product(List<double[]> factors) {
    double[] all = {1};
    for (double[] next : factors) {
      double[] before = all;
      all = Matrix.of(before.length, next.length, (i, j) -> before[i] * next[j]).data();
    }
    return Matrix.column(all);
  }

  /** At scattered points: row k of the result takes row k of the matrix along each axis. */
  public static Matrix atPoints(List<Matrix> along, Matrix columns) {
    Matrix first = along.get(0);
    int count = first.rows();
    Matrix lines = first.times(columns.reshaped(first.cols(), columns.size() / first.cols()));
    for (Matrix next : along.subList(1, along.size())) {
      int p = next.cols();
      Matrix result = Matrix.zeros(count, lines.cols() / p, columns.complex());
      int shift = result.width() - 1;
      int run = count * result.width();
      for (int line = 0; line < lines.cols(); line++) {
        int write = line / p * run;
        int weights = line % p * count;
        for (int k = 0; k < run; k++) {
          result.data()[write + k] +=
              next.data()[weights + (k >> shift)] * lines.data()[line * run + k];
        }
      }
      lines = result;
    }
    return lines;
  }

  /** The transpose of {@link #apply(List, Matrix)}. */
  public static Matrix applyTransposed(List<Matrix> along, Matrix columns) {
    return apply(along.stream().map(Matrix::transposed).toList(), columns);
  }
}
