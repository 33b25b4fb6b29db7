package hps.internal.discretization.leaf;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Solves a leaf's collocation equations for the values at its q^2 Gauss nodes. */
public sealed interface InteriorSolver extends Serializable
    permits DenseInterior, IterativeInterior, SeparableInterior {

  /**
   * The inner values, with a column for each case.
   *
   * @param load q^2 rows, or null for none
   * @param sides 4q rows of data for the leaf's own side condition
   * @param tolerance the relative accuracy at which an iteration may stop
   */
  Matrix solve(@Nullable Matrix load, Matrix sides, double tolerance);

  /** The transpose of {@link #solve}'s map from the load to the inner values. */
  Matrix loadTransposed(Matrix inside);

  /** The transpose of its map from the sides. */
  Matrix sidesTransposed(Matrix inside);

  long bytes();
}
