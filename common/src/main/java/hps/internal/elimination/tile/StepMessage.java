package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/** What tiles send each other for one step. Each has the digest of a {@link PivotHistory}. */
@SuppressWarnings("ArrayRecordComponent")
public sealed interface StepMessage extends Serializable {

  /**
   * For all tiles: the step's pivot rows, and the LU of their block of the panel.
   *
   * @param history of the earlier steps
   */
  record PivotBlock(int history, int[] rows, Lu lu) implements StepMessage {}

  /**
   * For a row of the grid: its other rows of the panel, times the inverse of the pivot block.
   *
   * @param rows their indices, in the order that they have from now on. The probes' rows follow.
   */
  record Multipliers(int history, int gridRow, int[] rows, Matrix entries) implements StepMessage {}

  /**
   * For a column of the grid: one tile's pivot rows, to the right of the panel.
   *
   * @param rows indexed by their places in the pivot block
   */
  record PivotRows(int history, int gridColumn, IndexedRows rows) implements StepMessage {}
}
