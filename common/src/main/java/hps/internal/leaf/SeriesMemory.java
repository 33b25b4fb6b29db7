package hps.internal.leaf;

import hps.internal.dense.Matrix;
import java.util.Arrays;

/**
 * The matrices of a {@link ModalSeries}. A thread uses one set for leaf after leaf, because it is
 * still in the processor's cache, and fresh ones would cost a tenth of a build.
 */
record SeriesMemory(Matrix residual, Matrix term, Matrix sum) {
  private static final ThreadLocal<SeriesMemory> LAST = new ThreadLocal<>();

  /** With zeros for the residual and the sum. It is valid until this thread asks again. */
  static SeriesMemory of(int cases, int modes, boolean complex) {
    SeriesMemory last = LAST.get();
    if (last != null
        && last.sum.rows() == cases
        && last.sum.cols() == modes
        && last.sum.complex() == complex) {
      Arrays.fill(last.residual.data(), 0);
      Arrays.fill(last.sum.data(), 0);
      return last;
    }
    LAST.set(
        new SeriesMemory(
            Matrix.zeros(cases, modes, complex),
            Matrix.zeros(cases, modes, complex),
            Matrix.zeros(cases, modes, complex)));
    return LAST.get();
  }
}
