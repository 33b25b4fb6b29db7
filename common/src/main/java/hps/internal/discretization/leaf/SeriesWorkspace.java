package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;
import java.util.Arrays;

/**
 * The matrices of a {@link NeumannSeries}. A thread uses one set for leaf after leaf, because it is
 * still in the processor's cache, and fresh ones would cost a tenth of a build.
 */
record SeriesWorkspace(Matrix residual, Matrix term, Matrix sum) {
  private static final ThreadLocal<SeriesWorkspace> LAST = new ThreadLocal<>();

  /** With zeros for the residual and the sum. It is valid until this thread asks again. */
  static SeriesWorkspace of(int cases, int modes, boolean complex) {
    SeriesWorkspace last = LAST.get();
    if (last != null
        && last.sum.rows() == cases
        && last.sum.cols() == modes
        && last.sum.complex() == complex) {
      Arrays.fill(last.residual.data(), 0);
      Arrays.fill(last.sum.data(), 0);
      return last;
    }
    LAST.set(
        new SeriesWorkspace(
            Matrix.zeros(cases, modes, complex),
            Matrix.zeros(cases, modes, complex),
            Matrix.zeros(cases, modes, complex)));
    return LAST.get();
  }
}
