package hps.internal.runtime.eigen;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.io.Serializable;
import org.apache.commons.numbers.complex.Complex;

/**
 * How an iteration at one shift ended.
 *
 * @param values a column of the operator's Ritz values, for the eigenvalues nearest first
 * @param vectors their coefficients on the basis
 * @param errors the relative errors of the eigenvalues that were asked for
 * @param move what to add to the shift for another attempt, or zero
 * @param crowded whether a multiple eigenvalue fills the block, so that a larger one must be tried
 */
@SuppressWarnings("ArrayRecordComponent")
public record KrylovResult(
    Matrix values,
    Matrix vectors,
    double[] residuals,
    double[] errors,
    boolean hermitian,
    boolean converged,
    double move,
    boolean crowded)
    implements Serializable {

  /**
   * The coefficients of the Ritz vectors' images, which satisfy the boundary conditions and are
   * nearer to the modes. Each gets unit norm and a positive product with the phase's reference.
   *
   * @param moments the basis's products with that reference
   */
  Matrix modeCoefficients(Matrix moments) {
    Matrix ofVectors = moments.times(vectors);
    Matrix coefficients = vectors.columnRange(0, 0);
    for (int k = 0; k < vectors.cols(); k++) {
      Complex value = Pointwise.at(values, k);
      Complex moment = Pointwise.at(ofVectors, k).multiply(value);
      Complex phase = moment.abs() == 0 ? Complex.ONE : moment.conj().divide(moment.abs());
      Matrix factor = Pointwise.constant(phase.divide(Math.hypot(value.abs(), residuals[k])));
      coefficients =
          Matrix.beside(coefficients, Pointwise.times(vectors.columnRange(k, k + 1), factor));
    }
    return coefficients;
  }
}
