package hps.internal.discretization.mesh;

import hps.internal.input.model.Rectangle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/** Which base cells exist, in a form whose size does not grow with their number. */
final class CellMask implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int PRESENT = -1;

  /** A rectangle of cells that all exist, and are all in a layer or all outside one. */
  record Solid(Region cells, boolean stretched) implements Serializable {}

  private final int[][] cuts = new int[2][];

  /** For each rectangle between the cuts, the first hole that covers it. */
  private final int[][] hole;

  private final Solid[] solids;

  CellMask(AxisGrid x, AxisGrid y, List<Rectangle> removed) {
    List<int[]> holes = new ArrayList<>();
    for (Rectangle r : removed) {
      holes.add(
          new int[] {line(x, r.xMin()), line(x, r.xMax()), line(y, r.yMin()), line(y, r.yMax())});
    }
    cuts[0] = cuts(x, holes, 0);
    cuts[1] = cuts(y, holes, 2);
    hole = new int[cuts[0].length - 1][cuts[1].length - 1];
    Arrays.stream(hole).forEach(row -> Arrays.fill(row, PRESENT));
    for (int k = holes.size() - 1; k >= 0; k--) {
      int[] h = holes.get(k);
      for (int a = Arrays.binarySearch(cuts[0], h[0]); cuts[0][a] < h[1]; a++) {
        Arrays.fill(
            hole[a], Arrays.binarySearch(cuts[1], h[2]), Arrays.binarySearch(cuts[1], h[3]), k);
      }
    }
    List<Solid> present = new ArrayList<>();
    for (int a = 0; a < hole.length; a++) {
      for (int b = 0; b < hole[a].length; b++) {
        if (hole[a][b] == PRESENT) {
          present.add(
              new Solid(
                  Region.ofBaseCells(cuts[0][a], cuts[0][a + 1], cuts[1][b], cuts[1][b + 1]),
                  x.span(0, cuts[0][a]).isStretched() || y.span(0, cuts[1][b]).isStretched()));
        }
      }
    }
    solids = present.toArray(Solid[]::new);
  }

  /** A hole that reaches an absorbing side runs on through the layer, as the medium does. */
  private static int line(AxisGrid axisGrid, double parameter) {
    int line = axisGrid.line(parameter);
    return line == axisGrid.padding(0)
        ? 0
        : line == axisGrid.count() - axisGrid.padding(1) ? axisGrid.count() : line;
  }

  private static int[] cuts(AxisGrid axisGrid, List<int[]> holes, int offset) {
    TreeSet<Integer> cuts = new TreeSet<>();
    cuts.add(0);
    cuts.add(axisGrid.count());
    cuts.add(Math.max(0, axisGrid.padding(0) - 1));
    cuts.add(axisGrid.count() - Math.max(0, axisGrid.padding(1) - 1));
    for (int[] h : holes) {
      cuts.add(h[offset]);
      cuts.add(h[offset + 1]);
    }
    return cuts.stream().mapToInt(cut -> cut).toArray();
  }

  /** The index of the removed rectangle that covers a cell of the lattice, or {@link #PRESENT}. */
  int holeAt(Cell cell) {
    return hole[between(0, cell)][between(1, cell)];
  }

  private int between(int axis, Cell cell) {
    int found = Arrays.binarySearch(cuts[axis], (int) (cell.index(axis) >> cell.level()));
    return found >= 0 ? found : -found - 2;
  }

  List<Solid> solids() {
    return Arrays.asList(solids);
  }
}
