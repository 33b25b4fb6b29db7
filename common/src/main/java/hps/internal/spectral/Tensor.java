package hps.internal.spectral;

import hps.internal.dense.Blas;
import hps.internal.dense.Matrix;
import hps.internal.dense.View;
import hps.internal.dense.Workspace;

/** Applies a Kronecker product of two real matrices without forming it. */
public final class Tensor {
  private Tensor() {}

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
      View grids = work.upload(columns.reshaped(alongX.cols(), ny * count));
      View half = work.allocate(mx, ny * count, false);
      View result = work.allocate(mx, my * count, false);
      View right = work.upload(alongY);
      Blas.gemm(1, work.upload(alongX), false, grids, false, 0, half);
      for (int c = 0; c < count; c++) {
        View target = result.block(0, mx, c * my, (c + 1) * my);
        Blas.gemm(1, half.block(0, mx, c * ny, (c + 1) * ny), false, right, true, 0, target);
      }
      return result.read().reshaped(mx * my, count);
    }
  }
}
