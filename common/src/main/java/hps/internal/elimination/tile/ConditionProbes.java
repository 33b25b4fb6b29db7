package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import java.util.SplittableRandom;

/**
 * Estimates a front's condition without a solve, which would take a stage for each panel. Every
 * tile is bordered by random columns V and rows W, in whose corner the elimination leaves minus W
 * times the inverse of K times V. As in {@link Lu#condition}, a row of V has the size of the terms
 * that were summed into that row of K. A row of W reads one short stretch of the solution, so that
 * the largest entry of the corner follows the largest entry of the solution.
 */
public final class ConditionProbes {
  static final int COLUMNS = 2;
  private static final int MOST_ROWS = 32;

  private ConditionProbes() {}

  /** How many rows lie below each tile's own. */
  public static int rows(Front front) {
    return Math.max(
        1, Math.min(MOST_ROWS, Tiling.ceilDiv(front.innerSize(), front.tiling().gridRows())));
  }

  /** Writes a grid row's part of W into the last rows of a panel through K. */
  static void writeRows(
      Front front, int gridRow, int panel, Matrix target, SplittableRandom random) {
    int gridRows = front.tiling().gridRows();
    int count = rows(front);
    int length = Tiling.ceilDiv(front.innerSize(), count * gridRows);
    for (int j = 0; j < target.cols(); j++) {
      int stretch = (front.start(panel) + j) / length;
      if (stretch % gridRows == gridRow) {
        double weight = (random.nextBoolean() ? 1 : -1) / Math.sqrt(length);
        target.set((j + 1) * target.rows() - count + stretch / gridRows, weight, 0);
      }
    }
  }

  /** A tile's part of V, from the size of its own terms in each of its first rows, those of K. */
  static Matrix columns(Front front, int height, double[] rowSizes, SplittableRandom random) {
    return Matrix.of(
            height,
            COLUMNS,
            (i, j) -> i < rowSizes.length ? rowSizes[i] * random.nextDouble(-1, 1) : 0)
        .widened(front.complex());
  }

  /** After the last step, a tile's estimate. That of the front is the largest of them. */
  public static double condition(FrontTile tile) {
    Matrix probes = tile.panels().get(tile.panels().size() - 1);
    return probes.rowRange(tile.rows().length, probes.rows()).maxAbs();
  }
}
