package hps.internal.elimination.tile;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * How the fronts of one depth are cut. They are all cut alike, so that they advance in step.
 *
 * @param steps the number of panels through K, each of which is one step of the elimination
 * @param outerPanels the number of panels through the outer faces
 * @param gridRows with {@code gridColumns}, the grid of tasks that share one front
 */
public record Tiling(int steps, int outerPanels, int gridRows, int gridColumns)
    implements Serializable {

  /** After this many steps the tiles pass through a shuffle, which cuts a task's lineage. */
  public static final int STEPS_PER_LINEAGE = 16;

  /** Wide enough for gemm's full speed; a wider panel would only keep the other tasks waiting. */
  private static final int MOST_COLUMNS = 768;

  /** A narrower panel does not pay for its stages, nor for the copy of the tile that it takes. */
  private static final int FEWEST_COLUMNS = 256;

  /** With fewer panels each, some of the grid's columns would be idle for much of the time. */
  private static final int PANELS_PER_GRID_COLUMN = 3;

  /** After a loss, the stages of all steps are one chain, which Spark follows by recursion. */
  private static final int MOST_STEPS = 320;

  /** Fewer tasks stand in one row, where a step takes one stage and not three. */
  private static final int FEWEST_FOR_TWO_ROWS = 6;

  /** Tasks are never cut for less than this, since smaller ones would only add stages. */
  private static final double LEAST_MEMORY = 128e6;

  /** A tile is one of Spark's blocks, which must stay well below 2 GB. */
  private static final double LARGEST_TILE = 700e6;

  /** Cuts some merges for the cores that each can expect, and for a task's memory. */
  public static Tiling of(List<SharedFaces> merges, MapTraits maps, int slots, long taskMemory) {
    int faceSize = maps.faceSize();
    int inner = largest(merges, shared -> Front.inner(shared, maps.kind()));
    int outer = largest(merges, Front::outer);
    int size = largest(merges, shared -> Front.inner(shared, maps.kind()) + Front.outer(shared));
    double blockBytes = (maps.complex() ? 16.0 : 8.0) * faceSize * faceSize;
    // A step holds a tile before and after, and a panel of each factor.
    double tileBytes = Math.min(LARGEST_TILE, Math.max(LEAST_MEMORY, (double) taskMemory) / 4);
    int needed = (int) Math.ceil(blockBytes * size * size / tileBytes);
    int tasks = Math.max(needed, Math.min(slots, size));
    int rows = tasks < FEWEST_FOR_TWO_ROWS ? 1 : (int) Math.sqrt(tasks);
    int columns = Math.max(1, Math.max(ceilDiv(needed, rows), tasks / rows));

    // One task holds a panel's share of a grid row, and one the candidates of all grid rows.
    double blocks = tileBytes / 2 / blockBytes;
    double fitting = Math.min(blocks * rows / size, Math.sqrt(blocks / rows));
    int widest = (int) Math.max(1, Math.min((double) MOST_COLUMNS / faceSize, fitting));
    int balanced = Math.min(PANELS_PER_GRID_COLUMN * columns, inner * faceSize / FEWEST_COLUMNS);
    int steps =
        panels(inner, Math.min(MOST_STEPS, Math.max(balanced, ceilDiv(inner, widest))), columns);
    return new Tiling(steps, panels(outer, ceilDiv(outer, widest), columns), rows, columns);
  }

  /** Every column of the grid gets as many panels, if there are faces enough. */
  private static int panels(int faces, int least, int gridColumns) {
    return Math.max(1, Math.min(faces, gridColumns * ceilDiv(least, gridColumns)));
  }

  private static int largest(List<SharedFaces> merges, ToIntFunction<SharedFaces> faces) {
    return merges.stream().mapToInt(faces).max().orElseThrow();
  }

  static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }

  /** The tiles of one front, which are numbered row by row. */
  public int tiles() {
    return gridRows * gridColumns;
  }

  public int tile(int gridRow, int gridColumn) {
    return gridRow * gridColumns + gridColumn;
  }

  /** Whether a tile holds a panel's columns, and so keeps that step's part of L. */
  public boolean keepsLower(int tile, int step) {
    return tile % gridColumns == step % gridColumns;
  }

  /** A step's pivot rows reach all rows of the grid, which take turns to keep them as U. */
  public boolean keepsUpper(int tile, int step) {
    return tile / gridColumns == step % gridRows;
  }
}
