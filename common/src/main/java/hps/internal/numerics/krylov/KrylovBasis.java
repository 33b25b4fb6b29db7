package hps.internal.numerics.krylov;

import hps.internal.numerics.dense.Matrix;

/** Some vectors V that are orthonormal, followed by a last block W, and an operator on them. */
public interface KrylovBasis {
  /** Gives [V W]* W; or only its last rows, for W and the two latest blocks of V. */
  Matrix products(boolean latestOnly);

  /** Replaces W by the same vectors times a matrix, which has a row for each. */
  void replaceLast(Matrix coefficients);

  /** Adds W to V, and makes the operator's image of it the new W. */
  void extend();

  /** Replaces V by V times a matrix, as one block. */
  void compress(Matrix coefficients);
}
