package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Blas;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Workspace;

/** Applies a Kronecker product of two real matrices without forming it. */
public final class Kronecker {
  private Kronecker() {}

  /** For each column, seen as a grid U with x fastest, the column of alongX U alongY'. */
  public static Matrix apply(Matrix alongX, Matrix alongY, Matrix columns) {
    if (columns.complex()) {
      return apply(alongX, alongY, columns.split()).joined();
    }
    int ny = alongY.cols();
    int mx = alongX.rows();
    int my = alongY.rows();
    int count = columns.cols();
    try (Workspace work = new Workspace()) {
      NativeMatrix grids = work.upload(columns.reshaped(alongX.cols(), ny * count));
      NativeMatrix half = work.allocate(mx, ny * count, false);
      NativeMatrix result = work.allocate(mx, my * count, false);
      NativeMatrix right = work.upload(alongY);
      Blas.gemm(1, work.upload(alongX), false, grids, false, 0, half);
      for (int c = 0; c < count; c++) {
        NativeMatrix target = result.block(0, mx, c * my, (c + 1) * my);
        Blas.gemm(1, half.block(0, mx, c * ny, (c + 1) * ny), false, right, true, 0, target);
      }
      return result.read().reshaped(mx * my, count);
    }
  }

  /**
   * The same for the transpose of a matrix that has a row for each grid. Each product moves the
   * last index to the front, so the grids end up as columns without being transposed.
   */
  public static Matrix ofRows(Matrix alongX, Matrix alongY, Matrix rows) {
    int run = rows.rows() * rows.width();
    int nx = alongX.cols();
    int my = alongY.rows();
    try (Workspace work = new Workspace()) {
      NativeMatrix grids = work.upload(new Matrix(run * nx, alongY.cols(), false, rows.data()));
      NativeMatrix half = work.allocate(my, run * nx, false);
      NativeMatrix result = work.allocate(alongX.rows(), my * run, false);
      Blas.gemm(1, work.upload(alongY), false, grids, true, 0, half);
      Blas.gemm(1, work.upload(alongX), false, half.reshaped(my * run, nx), true, 0, result);
      NativeMatrix planes = result.reshaped(alongX.rows() * my, run);
      if (!rows.complex()) {
        return planes.read();
      }
      Matrix columns = Matrix.zeros(alongX.rows() * my, rows.rows(), true);
      planes.readParts(columns, 0, 0);
      return columns;
    }
  }
}
