package hps.internal.numerics.dense;

import java.util.stream.IntStream;

/**
 * A tall panel as [I; M] A, where the square block A holds the rows that partial pivoting picks.
 *
 * @param order the original index of each row: those of A, and then those of M
 * @param block the LU of A
 * @param multipliers M
 */
@SuppressWarnings("ArrayRecordComponent")
public record PanelLu(int[] order, Lu block, Matrix multipliers) {

  /** Seeks the pivots among the first so many rows. */
  public static PanelLu factor(Matrix panel, int candidates) {
    int rows = panel.rows();
    int width = panel.cols();
    try (Workspace work = new Workspace()) {
      NativeMatrix all = work.upload(panel);
      int[] moved = RecursiveLu.factor(all.block(0, candidates, 0, width));
      Matrix factors = all.block(0, width, 0, width).read();
      TriangularSolver triangles = new TriangularSolver(work, factors);
      triangles.divide(all.block(candidates, rows, 0, width), false);
      NativeMatrix below = all.block(width, rows, 0, width);
      triangles.divide(below, true);
      return new PanelLu(
          IntStream.range(0, rows).map(i -> i < candidates ? moved[i] : i).toArray(),
          new Lu(factors, IntStream.range(0, width).toArray()),
          below.read());
    }
  }
}
