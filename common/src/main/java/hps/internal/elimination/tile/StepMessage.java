package hps.internal.elimination.tile;

import hps.internal.elimination.hodlr.CompressedBlock;
import hps.internal.numerics.dense.Lu;
import java.io.Serializable;

/**
 * What tiles send each other for one step. With A the pivot block, the step factors what is left of
 * the front as [I 0; M I] [A R; 0 rest].
 */
public sealed interface StepMessage extends Serializable {
  long bytes();

  /**
   * The LU of A.
   *
   * @param condition how much it magnifies rounding errors
   */
  record PivotBlock(Lu lu, double condition) implements StepMessage {
    @Override
    public long bytes() {
      return lu.bytes();
    }
  }

  /**
   * One panel's rows of M, which go along a row of the grid, or of the transpose of R, which go
   * down a column.
   *
   * @param lower whether they are of M
   */
  record FactorBlock(int step, int panel, boolean lower, CompressedBlock entries)
      implements StepMessage {
    @Override
    public long bytes() {
      return entries.bytes();
    }

    /** With only the digits that the passes need, for a tolerance or for 0. */
    FactorBlock packed(double tolerance) {
      return tolerance == 0 ? this : new FactorBlock(step, panel, lower, entries.packed(tolerance));
    }
  }
}
