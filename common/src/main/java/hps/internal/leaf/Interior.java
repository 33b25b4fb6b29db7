package hps.internal.leaf;

import hps.internal.dense.Matrix;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Solves a leaf's collocation equations for the values at its q^2 Gauss nodes. */
public sealed interface Interior extends Serializable permits DenseInterior, SeparableInterior {

  /**
   * The inner values, with a column for each case.
   *
   * @param load q^2 rows, or null for none
   * @param sides 4q rows of data for the leaf's own side condition
   * @param tolerance the relative accuracy at which an iteration may stop
   */
  Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance);

  long bytes();
}
