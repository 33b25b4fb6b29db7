package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.formula.Branch;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A base lattice with holes, and a forest of patches where curves pass. Some cells are split in
 * four, and their children too. Neighbouring leaves differ by one level at most. Only the patches
 * and the splits are listed, so a uniform mesh of any size is a small object.
 */
public final class Mesh implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Where in a cell its medium is asked for its side of each interface: on no line of symmetry. */
  static final Vec WITNESS = new Vec(0.137, -0.291);

  private final Chart chart;
  private final AxisGrid[] axisGrids;
  private final Rectangle[] removed;
  private final CellMask footprint;
  private final Forest forest;
  private final TreeSet<String> followed;
  private final HashSet<Cell> split;

  Mesh(
      Chart chart,
      AxisGrid x,
      AxisGrid y,
      List<Rectangle> removed,
      Forest forest,
      Set<String> followed,
      Collection<Cell> split) {
    this.chart = chart;
    this.axisGrids = new AxisGrid[] {x, y};
    this.removed = removed.toArray(Rectangle[]::new);
    this.footprint = new CellMask(x, y, removed);
    this.forest = forest;
    this.followed = new TreeSet<>(followed);
    this.split = new HashSet<>(split);
  }

  public Chart chart() {
    return chart;
  }

  public AxisGrid axisGrid(int axis) {
    return axisGrids[axis];
  }

  public Forest forest() {
    return forest;
  }

  public boolean hasPatches() {
    return !forest.patches().isEmpty();
  }

  /** The digests of the switches whose interfaces lie on the edges. */
  public Set<String> followed() {
    return followed;
  }

  /** Of the parameters. */
  Rectangle bounds() {
    return new Rectangle(
        axisGrids[0].end(0), axisGrids[0].end(1), axisGrids[1].end(0), axisGrids[1].end(1));
  }

  public ElementMap shape(Cell cell) {
    if (!cell.isOnLattice()) {
      return forest.patch(cell).shape(chart, cell, branch(forest.patch(cell).witness()));
    }
    return new ElementMap(
        chart,
        axisGrids[0].span(cell.level(), cell.i()),
        axisGrids[1].span(cell.level(), cell.j()),
        followed.isEmpty()
            ? Branch.NONE
            : branch(
                new Vec(
                    axisGrids[0].witness(cell.i() >> cell.level(), WITNESS.x()),
                    axisGrids[1].witness(cell.j() >> cell.level(), WITNESS.y()))));
  }

  private Branch branch(Vec parameters) {
    SamplePoints point =
        followed.isEmpty()
            ? null
            : chart.points(SamplePoints.point(parameters.x(), parameters.y()));
    return point == null ? Branch.NONE : new Branch(followed, new Vec(point.x(0), point.y(0)));
  }

  public Region everywhere() {
    return Region.ofBaseCells(0, axisGrids[0].count(), 0, axisGrids[1].count());
  }

  List<CellMask.Solid> solids() {
    return footprint.solids();
  }

  /** Whether the lattice has a cell, as a leaf or not. */
  public boolean has(Cell cell) {
    return footprint.holeAt(cell) == CellMask.PRESENT && !forest.lacks(cell);
  }

  /** Whether a cell is not beyond an absorbing side. */
  public boolean isInDomain(Cell cell) {
    return cell.isOnLattice()
        ? axisGrids[0].isInside(cell.i() >> cell.level())
            && axisGrids[1].isInside(cell.j() >> cell.level())
        : forest.patch(cell).isInDomain();
  }

  /** The cells that are split, in an order that depends on nothing else. */
  public List<Cell> splitCells() {
    return split.stream().sorted(Cell.ORDER).toList();
  }

  public boolean isSplit(Cell cell) {
    return !split.isEmpty() && split.contains(cell);
  }

  List<Cell> children(Cell cell) {
    return List.of(cell.child(0, 0), cell.child(1, 0), cell.child(0, 1), cell.child(1, 1))
        .subList(0, forest.isWholeTriangle(cell) ? 3 : 4);
  }

  /** Counts those beyond absorbing sides too. */
  public long leafCount() {
    long count = 3L * split.size() + forest.patches().size() - forest.absentCount();
    count -= hasPatches() ? split.stream().filter(forest::isWholeTriangle).count() : 0;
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
        if (has(base)) {
          collect(base, region, leaves);
        }
      }
    }
    forest.rootsIn(region).forEach(root -> collect(root, region, leaves));
    return leaves;
  }

  /** The leaf that comes first among the patches, or else on the lattice. */
  public Cell firstLeaf() {
    Cell cell =
        hasPatches()
            ? forest.root(0)
            : solids().stream()
                .map(
                    solid ->
                        new Cell(
                            0,
                            solid.cells().xFrom() >> Cell.FINEST,
                            solid.cells().yFrom() >> Cell.FINEST))
                .findFirst()
                .orElseThrow();
    while (isSplit(cell)) {
      cell = cell.child(0, 0);
    }
    return cell;
  }

  /** The leaves that a cell is or holds. */
  public List<Cell> leavesOf(Cell cell) {
    List<Cell> leaves = new ArrayList<>();
    collect(cell, everywhere(), leaves);
    return leaves;
  }

  private void collect(Cell cell, Region region, List<Cell> leaves) {
    if (isSplit(cell)) {
      children(cell).forEach(child -> collect(child, region, leaves));
    } else if (region.contains(cell)) {
      leaves.add(cell);
    }
  }

  /**
   * The lattice's base cells that touch an absorbing side from outside; only some, if there are
   * more.
   */
  public List<Cell> beyond(RectangleSide side, int most) {
    AxisGrid across = axisGrids[side.axis()];
    AxisGrid along = axisGrids[side.along()];
    long line = side.end() == 0 ? across.padding(0) - 1 : across.padding(0) + across.inside();
    int count = across.padding(side.end()) == 0 ? 0 : Math.min(most, along.inside());
    return LongStream.range(0, count)
        .map(k -> along.padding(0) + k * (along.inside() - 1) / Math.max(1, count - 1))
        .mapToObj(k -> new Cell(0, k, k).withIndex(side.axis(), line))
        .filter(this::has)
        .toList();
  }

  /** The cell of equal size across a side, whether or not the trees have it. */
  private Link across(Cell cell, RectangleSide side) {
    if (!cell.isOnLattice()) {
      return forest.across(cell, side);
    }
    int axis = side.axis();
    long count = (long) axisGrids[axis].count() << cell.level();
    long next = cell.index(axis) + side.sign();
    int wrap = next < 0 ? -1 : next >= count ? 1 : 0;
    if (wrap != 0 && !axisGrids[axis].isPeriodic()) {
      return Link.closed(
          axisGrids[axis].padding(side.end()) > 0 ? SideNeighbours.LAYER_END : side.index());
    }
    Cell other = cell.withIndex(axis, next - wrap * count);
    int hole = footprint.holeAt(other);
    if (hole != CellMask.PRESENT) {
      return Link.closed(4 + hole);
    }
    return forest.lacks(other)
        ? forest.fromLattice(cell, side, other)
        : Link.to(other, side.opposite(), false, wrap * (1 + axis));
  }

  /** What lies across a leaf's side. */
  public SideNeighbours border(Cell leaf, RectangleSide side) {
    Link link = across(leaf, side);
    Cell other = link.cell();
    if (other == null) {
      return new SideNeighbours(List.of(), link.boundary());
    }
    if (!isSplit(other)) {
      Cell parent = other.ancestor(Math.max(0, other.level() - 1));
      return new SideNeighbours(
          List.of(
              contact(
                  Link.to(leaf, side, false, 0),
                  SideNeighbours.WHOLE,
                  link,
                  isSplit(parent) ? other : parent)),
          side.index());
    }
    List<Neighbour> halves = new ArrayList<>(2);
    for (int half = 0; half < 2; half++) {
      Link own = forest.partOfSide(leaf, side, 1, half);
      Link finer = across(own.cell(), own.side());
      halves.add(contact(own, half, finer, finer.cell()));
    }
    return new SideNeighbours(halves, side.index());
  }

  private static Neighbour contact(Link own, int part, Link other, Cell neighbour) {
    Edge edge = Edge.between(own.cell(), own.side(), other.cell(), other.side());
    boolean named = edge.equals(new Edge(own.cell(), own.side()));
    return new Neighbour(
        edge, part, neighbour, other.wrap(), own.reversed() ^ (!named && other.reversed()));
  }

  /** The leaves of the domain that hold the point with these parameters, or touch it. */
  public List<Cell> leavesTouching(double s, double t) {
    return PointLocation.all(this, new Vec(s, t)).stream().map(PointInLeaf::cell).toList();
  }

  /** The place of the point with these parameters, or null if it is outside the domain. */
  public @Nullable PointInLeaf locate(double s, double t) {
    List<PointInLeaf> places = PointLocation.all(this, new Vec(s, t));
    return places.isEmpty() ? null : places.get(0);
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
        Cell other = across(cell, side).cell();
        if (other != null && other.level() > 0) {
          pending.push(other.ancestor(other.level() - 1));
        }
      }
    }
    return withCells(axisGrids[0], axisGrids[1], forest, followed, all);
  }

  /**
   * This lattice with some of its columns across an axis cut in two. No cell of those may be split.
   */
  public Mesh withHalved(int axis, Set<Long> columns) {
    AxisGrid[] finer = axisGrids.clone();
    finer[axis] = finer[axis].withHalved(columns);
    List<Cell> moved =
        split.stream()
            .map(
                cell ->
                    cell.withIndex(
                        axis,
                        cell.index(axis)
                            + (columns.stream()
                                    .filter(column -> column < cell.ancestor(0).index(axis))
                                    .count()
                                << cell.level())))
            .toList();
    return withCells(finer[0], finer[1], forest, followed, List.of()).refined(moved);
  }

  /**
   * This mesh with a forest in place of some base cells, and with its other cells split as they
   * are.
   */
  Mesh with(Forest other) {
    return withCells(axisGrids[0], axisGrids[1], other, followed, List.of())
        .refined(split.stream().filter(cell -> !other.lacks(cell)).toList());
  }

  /** The domain's own leaves, with a plain boundary in place of layers and periodic sides. */
  public Mesh withoutSurroundings() {
    int x = axisGrids[0].padding(0);
    int y = axisGrids[1].padding(0);
    UnaryOperator<@Nullable Cell> shift =
        cell ->
            isInDomain(cell)
                ? new Cell(
                    cell.level(),
                    cell.i() - ((long) x << cell.level()),
                    cell.j() - ((long) y << cell.level()))
                : null;
    Forest inner = forest.withoutSurroundings(shift, x, y);
    List<Cell> kept =
        split.stream()
            .filter(this::isInDomain)
            .map(
                cell ->
                    cell.isOnLattice()
                        ? shift.apply(cell)
                        : new Cell(
                            cell.level(), cell.i(), cell.j(), inner.root(cell.patch()).root()))
            .toList();
    return withCells(
        axisGrids[0].withoutSurroundings(),
        axisGrids[1].withoutSurroundings(),
        inner,
        followed,
        kept);
  }

  /** Another mesh of the same domain, from its parts and its {@link #splitCells}. */
  public Mesh withCells(
      AxisGrid x, AxisGrid y, Forest patches, Set<String> switches, Collection<Cell> splitCells) {
    return new Mesh(chart, x, y, List.of(removed), patches, switches, splitCells);
  }
}
