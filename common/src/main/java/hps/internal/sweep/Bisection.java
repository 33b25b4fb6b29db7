package hps.internal.sweep;

import hps.internal.mesh.Cell;
import java.util.ArrayList;
import java.util.List;

/** Halves a set of leaves along the coarsest lattice line that parts them, across its long way. */
public final class Bisection {
  private Bisection() {}

  /** Reorders two or more leaves, keeping the order within each half; gives the first's size. */
  public static int split(List<Cell> cells) {
    long[] low = {Long.MAX_VALUE, Long.MAX_VALUE};
    long[] high = {0, 0};
    for (Cell cell : cells) {
      for (int axis = 0; axis < 2; axis++) {
        low[axis] = Math.min(low[axis], cell.corner(axis));
        high[axis] = Math.max(high[axis], cell.corner(axis));
      }
    }
    long differing = (low[0] ^ high[0]) | (low[1] ^ high[1]);
    int shift = Math.min(Cell.FINEST, 63 - Long.numberOfLeadingZeros(differing));
    long[] lines = {(high[0] >> shift) - (low[0] >> shift), (high[1] >> shift) - (low[1] >> shift)};
    int axis = lines[1] > lines[0] ? 1 : 0;
    long cut = ((low[axis] >> shift) + (lines[axis] + 1) / 2) << shift;
    List<Cell> above = new ArrayList<>();
    int below = 0;
    for (int k = 0; k < cells.size(); k++) {
      Cell cell = cells.get(k);
      if (cell.corner(axis) < cut) {
        cells.set(below++, cell);
      } else {
        above.add(cell);
      }
    }
    for (int k = 0; k < above.size(); k++) {
      cells.set(below + k, above.get(k));
    }
    return below;
  }
}
