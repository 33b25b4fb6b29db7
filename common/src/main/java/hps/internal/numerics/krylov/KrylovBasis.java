package hps.internal.numerics.krylov;

import hps.internal.numerics.dense.Matrix;

/** Some vectors V that are orthonormal, followed by a last block W, and an operator on them. */
public interface KrylovBasis {
  /** Gives [V W]* W. */
  Matrix products();

  /** Replaces W by [V W] times a matrix. */
  void replaceLast(Matrix coefficients);

  /** Adds W to V, and makes the operator's image of it the new W. */
  void extend();

  /** Replaces V by V times a matrix. */
  void compress(Matrix coefficients);
}
