package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.Stretch;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The base cells that curves pass through or near, which patches replace, and the straight lines
 * among them.
 */
final class LatticeGap {
  /** The lattice's leaves keep this share of their size away from every curve. */
  private static final double CLEARANCE = 0.3;

  private final Mesh lattice;
  private final Vec widest;
  private final Set<Cell> cells = new TreeSet<>(Cell.ORDER);

  LatticeGap(Mesh lattice, List<Stretch> curves) {
    this.lattice = lattice;
    widest = new Vec(lattice.axisGrid(0).widest(), lattice.axisGrid(1).widest());
    for (Stretch curve : curves) {
      for (double s = curve.from(); ; ) {
        CurvePoint at = curve.curve().at(s);
        Vec cell = cellSize(at.position());
        addAround(at.position(), cell.times(CLEARANCE));
        if (s == curve.to()) {
          break;
        }
        s = Math.min(curve.to(), s + 0.1 * Math.min(cell.x(), cell.y()));
      }
    }
    for (RectangleSide side : RectangleSide.ALL) {
      AxisGrid across = lattice.axisGrid(side.axis());
      long here = side.end() * (across.count() - 1L);
      List.copyOf(cells).stream()
          .filter(cell -> across.isPeriodic() && cell.index(side.axis()) == here)
          .map(cell -> cell.withIndex(side.axis(), across.count() - 1 - here))
          .filter(lattice::has)
          .forEach(cells::add);
    }
  }

  private void addAround(Vec point, Vec reach) {
    cellsBetween(point.minus(reach), point.plus(reach)).forEach(cells::add);
  }

  /** The lattice's base cells in the domain that meet a box. */
  Stream<Cell> cellsBetween(Vec low, Vec high) {
    AxisGrid x = lattice.axisGrid(0);
    AxisGrid y = lattice.axisGrid(1);
    return IntStream.rangeClosed(x.cellAt(low.x()), x.cellAt(high.x()))
        .boxed()
        .flatMap(
            i ->
                IntStream.rangeClosed(y.cellAt(low.y()), y.cellAt(high.y()))
                    .mapToObj(j -> new Cell(0, i, j)))
        .filter(lattice::has);
  }

  Set<Cell> cells() {
    return cells;
  }

  Vec widest() {
    return widest;
  }

  boolean contains(Vec point) {
    return cells.contains(
        new Cell(0, lattice.axisGrid(0).cellAt(point.x()), lattice.axisGrid(1).cellAt(point.y())));
  }

  /** The width and the height that the lattice allows a leaf at a point. */
  Vec cellSize(Vec point) {
    Cell base =
        new Cell(0, lattice.axisGrid(0).cellAt(point.x()), lattice.axisGrid(1).cellAt(point.y()));
    int level =
        lattice.isSplit(base)
            ? lattice.leavesTouching(point.x(), point.y()).stream()
                .mapToInt(Cell::level)
                .max()
                .orElse(0)
            : 0;
    return widest.times(Math.scalb(1.0, -level));
  }

  /** The ends of the side of a cell of the lattice, in ascending order. */
  List<Vec> ends(Cell cell, RectangleSide side) {
    double line = parameter(cell, side.axis(), side.end());
    return List.of(
        Vec.of(side.axis(), line, parameter(cell, side.along(), 0)),
        Vec.of(side.axis(), line, parameter(cell, side.along(), 1)));
  }

  /** The same to the last bit from each cell that ends there. */
  private double parameter(Cell cell, int axis, int end) {
    long line = cell.index(axis) + end;
    long base = line >> cell.level();
    double fraction = Math.scalb((double) (line - (base << cell.level())), -cell.level());
    AxisGrid grid = lattice.axisGrid(axis);
    return fraction == 0
        ? grid.start(base)
        : grid.start(base) + fraction * (grid.start(base + 1) - grid.start(base));
  }

  /** The base cell of the domain across a side of another, unless the lattice has none there. */
  @Nullable Cell neighbour(Cell cell, RectangleSide side) {
    Cell other = cell.withIndex(side.axis(), cell.index(side.axis()) + side.sign());
    return lattice.isInDomain(other) && lattice.has(other) ? other : null;
  }

  /** The longest runs of some lines of the lattice that touch the gap, and no cell that stays. */
  List<Stretch> frame(List<List<Double>> lines) {
    List<Stretch> runs = new ArrayList<>();
    for (int axis = 0; axis < 2; axis++) {
      Set<Double> wanted = new HashSet<>(lines.get(axis));
      Map<Double, TreeMap<Double, Double>> edges = new TreeMap<>();
      for (Cell cell : cells) {
        for (int end = 0; end < 2; end++) {
          Cell other = neighbour(cell, RectangleSide.of(axis, end));
          List<Vec> ends = ends(cell, RectangleSide.of(axis, end));
          if (wanted.contains(ends.get(0).along(axis))
              && (other == null || cells.contains(other))) {
            edges
                .computeIfAbsent(ends.get(0).along(axis), line -> new TreeMap<>())
                .put(ends.get(0).along(1 - axis), ends.get(1).along(1 - axis));
          }
        }
      }
      for (Map.Entry<Double, TreeMap<Double, Double>> line : edges.entrySet()) {
        while (!line.getValue().isEmpty()) {
          double from = line.getValue().firstKey();
          double to = from;
          while (line.getValue().containsKey(to)) {
            to = line.getValue().remove(to);
          }
          runs.add(
              Stretch.ofFrame(Vec.of(axis, line.getKey(), from), Vec.of(axis, line.getKey(), to)));
        }
      }
    }
    return runs;
  }
}
