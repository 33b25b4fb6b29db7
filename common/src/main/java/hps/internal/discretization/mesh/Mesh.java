package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A base lattice with holes, in which some cells are split in four, and their children too.
 * Neighbouring leaves differ by one level at most. Only the splits are listed, so a uniform mesh of
 * any size is a small object.
 */
public final class Mesh implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Chart chart;
  private final AxisGrid[] axisGrids;
  private final Rectangle[] removed;
  private final CellMask footprint;
  private final HashSet<Cell> split;

  Mesh(Chart chart, AxisGrid x, AxisGrid y, List<Rectangle> removed, Set<Cell> split) {
    this.chart = chart;
    this.axisGrids = new AxisGrid[] {x, y};
    this.removed = removed.toArray(Rectangle[]::new);
    this.footprint = new CellMask(x, y, removed);
    this.split = new HashSet<>(split);
  }

  public Chart chart() {
    return chart;
  }

  public AxisGrid axisGrid(int axis) {
    return axisGrids[axis];
  }

  public ElementMap shape(Cell cell) {
    return new ElementMap(
        chart,
        axisGrids[0].span(cell.level(), cell.i()),
        axisGrids[1].span(cell.level(), cell.j()));
  }

  public Region everywhere() {
    return Region.ofBaseCells(0, axisGrids[0].count(), 0, axisGrids[1].count());
  }

  List<CellMask.Solid> solids() {
    return footprint.solids();
  }

  /** The cells that are split, in an order that depends on nothing else. */
  public List<Cell> splitCells() {
    return split.stream()
        .sorted(
            Comparator.comparingInt(Cell::level)
                .thenComparingLong(Cell::i)
                .thenComparingLong(Cell::j))
        .toList();
  }

  boolean isSplit(Cell cell) {
    return !split.isEmpty() && split.contains(cell);
  }

  /** Counts those beyond absorbing sides too. */
  public long leafCount() {
    long count = 3L * split.size();
    for (CellMask.Solid solid : solids()) {
      Region cells = solid.cells();
      count += (long) cells.commonBaseCells(cells, 0) * cells.commonBaseCells(cells, 1);
    }
    return count;
  }

  public List<Cell> leavesIn(Region region) {
    List<Cell> leaves = new ArrayList<>();
    for (long i = region.xFrom() >> Cell.FINEST; i < Region.baseAtOrAfter(region.xTo()); i++) {
      for (long j = region.yFrom() >> Cell.FINEST; j < Region.baseAtOrAfter(region.yTo()); j++) {
        Cell base = new Cell(0, i, j);
        if (footprint.holeAt(base) == CellMask.PRESENT) {
          collect(base, region, leaves);
        }
      }
    }
    return leaves;
  }

  private void collect(Cell cell, Region region, List<Cell> leaves) {
    if (isSplit(cell)) {
      cell.children().forEach(child -> collect(child, region, leaves));
    } else if (region.contains(cell)) {
      leaves.add(cell);
    }
  }

  /** The base cells that touch an absorbing side from outside; only some, if there are more. */
  public List<Cell> beyond(RectangleSide side, int most) {
    AxisGrid across = axisGrids[side.axis()];
    AxisGrid along = axisGrids[side.along()];
    long line = side.end() == 0 ? across.padding(0) - 1 : across.padding(0) + across.inside();
    int count = Math.min(most, along.inside());
    return LongStream.range(0, count)
        .map(k -> along.padding(0) + k * (along.inside() - 1) / Math.max(1, count - 1))
        .mapToObj(k -> new Cell(0, k, k).withIndex(side.axis(), line))
        .filter(cell -> footprint.holeAt(cell) == CellMask.PRESENT)
        .toList();
  }

  /** What lies across a leaf's side. */
  public SideNeighbours border(Cell leaf, RectangleSide side) {
    int axis = side.axis();
    int end = side.end();
    long count = (long) axisGrids[axis].count() << leaf.level();
    long next = leaf.index(axis) + side.sign();
    int wrap = next < 0 ? -1 : next >= count ? 1 : 0;
    if (wrap != 0 && !axisGrids[axis].isPeriodic()) {
      return new SideNeighbours(
          List.of(), axisGrids[axis].padding(end) > 0 ? SideNeighbours.LAYER_END : side.index());
    }
    Cell across = leaf.withIndex(axis, next - wrap * count);
    int hole = footprint.holeAt(across);
    if (hole != CellMask.PRESENT) {
      return new SideNeighbours(List.of(), 4 + hole);
    }
    if (!isSplit(across)) {
      boolean coarser = leaf.level() > 0 && !isSplit(across.ancestor(leaf.level() - 1));
      Cell neighbour = coarser ? across.ancestor(leaf.level() - 1) : across;
      Edge edge = new Edge(end == 0 ? leaf : across, axis);
      return new SideNeighbours(
          List.of(new Neighbour(edge, SideNeighbours.WHOLE, neighbour, wrap)), side.index());
    }
    List<Neighbour> halves = new ArrayList<>(2);
    for (int half = 0; half < 2; half++) {
      Cell neighbour = axis == 0 ? across.child(1 - end, half) : across.child(half, 1 - end);
      Cell own = axis == 0 ? leaf.child(0, half) : leaf.child(half, 0);
      halves.add(new Neighbour(new Edge(end == 0 ? own : neighbour, axis), half, neighbour, wrap));
    }
    return new SideNeighbours(halves, side.index());
  }

  /** The leaves of the domain that hold the point with these parameters, or touch it. */
  public List<Cell> leavesTouching(double s, double t) {
    long x = axisGrids[0].position(s);
    long y = axisGrids[1].position(t);
    List<Cell> leaves = new ArrayList<>(1);
    for (int k = 0; k < 4 && x >= 0 && y >= 0; k++) {
      Cell leaf = leafAt(new Cell(Cell.FINEST, x - k % 2, y - k / 2));
      if (leaf != null && !leaves.contains(leaf)) {
        leaves.add(leaf);
      }
    }
    return leaves;
  }

  private @Nullable Cell leafAt(Cell speck) {
    Cell cell = speck.ancestor(0);
    for (int axis = 0; axis < 2; axis++) {
      long inside = cell.index(axis) - axisGrids[axis].padding(0);
      if (inside < 0 || inside >= axisGrids[axis].inside()) {
        return null;
      }
    }
    while (isSplit(cell)) {
      cell = speck.ancestor(cell.level() + 1);
    }
    return footprint.holeAt(cell) == CellMask.PRESENT ? cell : null;
  }

  /** The place of the point with these parameters, or null if it is outside the domain. */
  public @Nullable PointInLeaf locate(double s, double t) {
    List<Cell> leaves = leavesTouching(s, t);
    if (leaves.isEmpty()) {
      return null;
    }
    ElementMap shape = shape(leaves.get(0));
    return new PointInLeaf(
        leaves.get(0), reference(shape.alongXi(), s), reference(shape.alongEta(), t));
  }

  private static double reference(AxisInterval span, double parameter) {
    return Math.max(-1, Math.min(1, (parameter - span.centre()) / span.half()));
  }

  /** This mesh with the cells split, and as many others as keep neighbours within a level. */
  public Mesh refined(Collection<Cell> cells) {
    Set<Cell> all = new HashSet<>(split);
    Deque<Cell> pending = new ArrayDeque<>(cells);
    while (!pending.isEmpty()) {
      Cell cell = pending.pop();
      if (cell.level() >= Cell.FINEST || !all.add(cell) || cell.level() == 0) {
        continue;
      }
      pending.push(cell.ancestor(cell.level() - 1));
      for (RectangleSide side : RectangleSide.ALL) {
        AxisGrid axisGrid = axisGrids[side.axis()];
        long count = (long) axisGrid.count() << cell.level();
        long next = cell.index(side.axis()) + side.sign();
        Cell across = cell.withIndex(side.axis(), Math.floorMod(next, count));
        if ((axisGrid.isPeriodic() || (next >= 0 && next < count))
            && footprint.holeAt(across) == CellMask.PRESENT) {
          pending.push(across.ancestor(cell.level() - 1));
        }
      }
    }
    return new Mesh(chart, axisGrids[0], axisGrids[1], List.of(removed), all);
  }

  /** The domain's own leaves, with a plain boundary in place of layers and periodic sides. */
  public Mesh withoutSurroundings() {
    Set<Cell> kept = new HashSet<>();
    for (Cell cell : split) {
      if (shape(cell).isInDomain()) {
        kept.add(
            new Cell(
                cell.level(),
                cell.i() - ((long) axisGrids[0].padding(0) << cell.level()),
                cell.j() - ((long) axisGrids[1].padding(0) << cell.level())));
      }
    }
    return new Mesh(
        chart,
        axisGrids[0].withoutSurroundings(),
        axisGrids[1].withoutSurroundings(),
        List.of(removed),
        kept);
  }

  /** Another mesh of the same domain, from its axis grids and its {@link #splitCells}. */
  public Mesh withCells(AxisGrid x, AxisGrid y, List<Cell> splitCells) {
    return new Mesh(chart, x, y, List.of(removed), new HashSet<>(splitCells));
  }
}
