package hps.internal.numerics.dense;

import java.util.List;

/** Products with a tall matrix that is held as panels of columns. */
public final class PanelProducts {
  private PanelProducts() {}

  /** The panels side by side, times a matrix. The sum stays in native memory until it is whole. */
  public static Matrix times(List<Matrix> panels, Matrix right) {
    boolean complex = right.complex() || panels.stream().anyMatch(Matrix::complex);
    int rows = panels.get(0).rows();
    int widest = panels.stream().mapToInt(Matrix::cols).max().orElseThrow();
    try (Workspace work = new Workspace()) {
      NativeMatrix factors = work.upload(right.widened(complex));
      NativeMatrix buffer = work.allocate(rows, widest, complex);
      NativeMatrix sum = work.allocate(rows, right.cols(), complex);
      int done = 0;
      for (Matrix panel : panels) {
        NativeMatrix own = buffer.reshaped(rows, panel.cols());
        own.write(panel.widened(complex), 0);
        NativeMatrix part = factors.block(done, done + panel.cols(), 0, right.cols());
        Blas.gemm(1, own, false, part, false, done == 0 ? 0 : 1, sum);
        done += panel.cols();
      }
      return sum.read();
    }
  }
}
