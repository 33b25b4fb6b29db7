package hps.internal.discretization.mesh;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongBiFunction;

/** Halves a set of leaves along the coarsest lattice line that parts them, across its long way. */
public final class Bisection {
  private Bisection() {}

  /** A line of the lattice, in cells of the deepest level. */
  public record Cut(int axis, long position) {}

  /** For leaves whose corners lie between two different points. */
  public static Cut cut(long[] low, long[] high) {
    long differing = (low[0] ^ high[0]) | (low[1] ^ high[1]);
    int shift = Math.min(Cell.FINEST, 63 - Long.numberOfLeadingZeros(differing));
    long[] lines = {(high[0] >> shift) - (low[0] >> shift), (high[1] >> shift) - (low[1] >> shift)};
    int axis = lines[1] > lines[0] ? 1 : 0;
    return new Cut(axis, ((low[axis] >> shift) + (lines[axis] + 1) / 2) << shift);
  }

  /** Reorders two or more leaves, keeping the order within each half; gives the first's size. */
  public static int split(List<Cell> cells) {
    // Patches may share a position, and all leaves of one patch do.
    List<ToLongBiFunction<Cell, Integer>> positions =
        List.of(Cell::corner, (cell, axis) -> cell.patch() + 1, Cell::cornerInTree);
    for (ToLongBiFunction<Cell, Integer> position : positions) {
      long[] low = {Long.MAX_VALUE, Long.MAX_VALUE};
      long[] high = {0, 0};
      for (Cell cell : cells) {
        for (int axis = 0; axis < 2; axis++) {
          low[axis] = Math.min(low[axis], position.applyAsLong(cell, axis));
          high[axis] = Math.max(high[axis], position.applyAsLong(cell, axis));
        }
      }
      if (!Arrays.equals(low, high)) {
        Cut line = cut(low, high);
        cells.sort(
            Comparator.comparing(cell -> position.applyAsLong(cell, line.axis) >= line.position));
        return (int)
            cells.stream()
                .filter(cell -> position.applyAsLong(cell, line.axis) < line.position)
                .count();
      }
    }
    throw new IllegalArgumentException("a leaf is listed twice: " + cells.get(0));
  }
}
