package hps.internal.elimination.tile;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.merge.SharedFaces;
import java.io.Serializable;
import java.util.List;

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
  private static final int MOST_COLUMNS = 800;

  /** A narrower panel does not pay for its stages, nor for the copy of the tile that it takes. */
  private static final int FEWEST_COLUMNS = 256;

  /** With fewer panels each, some of the grid's columns would be idle for much of the time. */
  private static final int PANELS_PER_GRID_COLUMN = 3;

  /** After a loss, the stages of all steps are one chain, which Spark follows by recursion. */
  private static final int MOST_STEPS = 320;

  /** Fewer tasks stand in one row, where a step takes one stage and not two. */
  private static final int FEWEST_FOR_TWO_ROWS = 6;

  /** Tasks are never cut for less than this, since smaller ones would only add stages. */
  private static final double LEAST_MEMORY = 128e6;

  /** A tile is one of Spark's blocks, which must stay well below 2 GB. */
  private static final double LARGEST_TILE = 700e6;

  /** Cuts some merges for the cores that each can expect, and for a task's memory. */
  public static Tiling of(List<SharedFaces> merges, MapTraits maps, int slots, long taskMemory) {
    int shared = merges.stream().mapToInt(own -> own.a().shared().length).max().orElseThrow();
    int outer = merges.stream().mapToInt(SharedFaces::outerFaces).max().orElseThrow();
    int innerFace = maps.faceSize() * Coupling.unknownsPerFace(maps.kind());
    double n = (double) shared * innerFace;
    double e = (double) outer * maps.faceSize();
    double entry = maps.complex() ? 16 : 8;
    double held = maps.symmetric() ? entry / 2 : entry;
    // A step holds a tile before and after, and a panel of each factor. D is held once.
    double tileBytes = Math.min(LARGEST_TILE, Math.max(LEAST_MEMORY, (double) taskMemory) / 4);
    int needed = (int) Math.ceil(held * Math.max(n * (n + 2 * e), e * e / 2) / tileBytes);
    int tasks = Math.max(needed, Math.min(slots, shared + outer));
    int rows = tasks < FEWEST_FOR_TWO_ROWS ? 1 : (int) Math.sqrt(tasks);
    int columns = Math.max(1, Math.max((needed + rows - 1) / rows, tasks / rows));
    double widest = Math.min(MOST_COLUMNS, tileBytes / 2 / entry * rows / Math.max(1, n + e));
    return new Tiling(
        panels(shared, innerFace, widest, columns, MOST_STEPS),
        panels(outer, maps.faceSize(), widest, columns, outer),
        rows,
        columns);
  }

  /** Every column of the grid gets as many panels, if there are faces enough. */
  private static int panels(int faces, int faceSize, double widest, int gridColumns, int most) {
    double narrow = Math.ceil(faces / Math.max(1, Math.floor(widest / faceSize)));
    double balanced =
        Math.min(
            PANELS_PER_GRID_COLUMN * gridColumns,
            Math.floor((double) faces * faceSize / FEWEST_COLUMNS));
    double least = Math.min(most, Math.max(narrow, balanced));
    return (int) Math.max(1, Math.min(faces, gridColumns * Math.ceil(least / gridColumns)));
  }

  /** Whether a panel runs through K. */
  public boolean isInner(int panel) {
    return panel < steps;
  }

  /** The tiles of one front, which are numbered row by row. */
  public int tiles() {
    return gridRows * gridColumns;
  }

  /** The tile that has the block between two panels. */
  public int tileOf(int row, int column) {
    return row % gridRows * gridColumns + column % gridColumns;
  }

  /** Whether a tile has blocks in a panel's columns. */
  public boolean hasColumns(int tile, int panel) {
    return tile % gridColumns == panel % gridColumns;
  }

  /** Whether a tile has blocks in a panel's rows. */
  public boolean hasRows(int tile, int panel) {
    return tile / gridColumns == panel % gridRows;
  }
}
