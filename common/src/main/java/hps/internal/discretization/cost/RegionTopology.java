package hps.internal.discretization.cost;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.CellRange;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.Region;
import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.model.RectangleSide;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The leaves of a region and the edges between them, counted without listing the base lattice.
 *
 * @param solids the rectangles of base cells that reach into the region
 * @param irregular the leaves that refinement made, and those beside them, and the patches'
 * @param absent the base cells that the solids count and the mesh lacks
 * @param links how the edges differ from the base lattice's
 */
record RegionTopology(
    Region region,
    List<CellRange> solids,
    List<Cell> irregular,
    List<Cell> absent,
    List<Adjacency> links) {
  /** An edge that refinement added (1) or replaced (-1). */
  record Adjacency(Cell a, Cell b, int count) {}

  static RegionTopology of(Mesh mesh) {
    List<CellRange> solids = CellRange.covering(mesh);
    List<Cell> absent = mesh.forest().absentCells();
    List<Cell> split =
        mesh.splitCells().stream().filter(cell -> cell.isOnLattice() && cell.level() == 0).toList();
    Set<Cell> replaced = new LinkedHashSet<>(split);
    replaced.addAll(absent);
    List<Adjacency> links = new ArrayList<>();
    replaced.forEach(base -> addReplaced(mesh, base, replaced, solids, links));
    Set<Cell> irregular = new LinkedHashSet<>();
    Set<Edge> seen = new HashSet<>();
    for (Cell leaf :
        Stream.concat(split.stream(), mesh.forest().roots())
            .flatMap(root -> mesh.leavesOf(root).stream())
            .toList()) {
      irregular.add(leaf);
      for (RectangleSide side : RectangleSide.ALL) {
        for (Neighbour contact : mesh.border(leaf, side).contacts()) {
          if (seen.add(contact.edge())) {
            links.add(new Adjacency(leaf, contact.neighbour(), 1));
            irregular.add(contact.neighbour());
          }
        }
      }
    }
    return new RegionTopology(mesh.everywhere(), solids, List.copyOf(irregular), absent, links);
  }

  private static void addReplaced(
      Mesh mesh, Cell base, Set<Cell> replaced, List<CellRange> solids, List<Adjacency> links) {
    for (RectangleSide side : RectangleSide.ALL) {
      long[] index = {base.i(), base.j()};
      index[side.axis()] += side.sign();
      if (mesh.axisGrid(side.axis()).isPeriodic()) {
        index[side.axis()] = Math.floorMod(index[side.axis()], mesh.axisGrid(side.axis()).count());
      }
      Cell across = new Cell(0, index[0], index[1]);
      if ((side.end() == 1 || !replaced.contains(across))
          && solids.stream().anyMatch(solid -> solid.holds(across.i(), across.j()))) {
        links.add(new Adjacency(base, across, -1));
      }
    }
  }

  RegionTopology within(Region part) {
    CellRange range = CellRange.of(part);
    List<CellRange> reaching = new ArrayList<>();
    for (CellRange solid : solids) {
      if (!solid.within(range).isEmpty()) {
        reaching.add(solid);
      }
    }
    return irregular.isEmpty() && absent.isEmpty()
        ? new RegionTopology(part, reaching, irregular, absent, List.of())
        : new RegionTopology(
            part,
            reaching,
            irregular.stream().filter(part::contains).toList(),
            absent.stream().filter(part::contains).toList(),
            links.stream().filter(link -> part.contains(link.a) && part.contains(link.b)).toList());
  }

  boolean isEmpty() {
    return baseCells() == 0 && irregular.isEmpty();
  }

  private long baseCells() {
    CellRange range = CellRange.of(region);
    return solids.stream()
            .map(solid -> solid.within(range))
            .mapToLong(own -> (long) (own.xTo() - own.xFrom()) * (own.yTo() - own.yFrom()))
            .sum()
        - absent.size();
  }

  boolean hasPatchesOrGaps() {
    return !absent.isEmpty() || irregular.stream().anyMatch(leaf -> !leaf.isOnLattice());
  }

  /** Whether listing its leaves costs little more than what it lists already. */
  boolean isSmall() {
    return baseCells() <= 4L * (absent.size() + irregular.size());
  }

  /** The least and the greatest of the leaves' corners along an axis. */
  long[] corners(int axis) {
    CellRange range = CellRange.of(region);
    long low = Long.MAX_VALUE;
    long high = 0;
    for (CellRange solid : solids) {
      low = Math.min(low, (long) Math.max(solid.from(axis), range.from(axis)) << Cell.FINEST);
      high = Math.max(high, (Math.min(solid.to(axis), range.to(axis)) - 1L) << Cell.FINEST);
    }
    for (Cell cell : irregular) {
      low = Math.min(low, cell.corner(axis));
      high = Math.max(high, cell.corner(axis));
    }
    return new long[] {low, high};
  }

  /** The edges that join its halves, of which {@code below} is the lower along an axis. */
  int edgesAcross(Mesh mesh, int axis, Region below) {
    CellRange range = CellRange.of(region);
    int cut = CellRange.of(below).to(axis);
    int edges = 0;
    if (cut > range.from(axis) && cut < range.to(axis)) {
      edges += facing(axis, cut - 1, cut);
      int count = mesh.axisGrid(axis).count();
      if (mesh.axisGrid(axis).isPeriodic() && range.from(axis) == 0 && range.to(axis) == count) {
        edges += facing(axis, count - 1, 0);
      }
    }
    for (Adjacency link : links) {
      edges += below.contains(link.a) == below.contains(link.b) ? 0 : link.count;
    }
    return edges;
  }

  /** In how many places both of two lines of base cells have a cell. */
  private int facing(int axis, int first, int second) {
    CellRange range = CellRange.of(region);
    int count = 0;
    for (CellRange a : solids) {
      if (a.from(axis) <= first && first < a.to(axis)) {
        for (CellRange b : solids) {
          if (b.from(axis) <= second && second < b.to(axis)) {
            CellRange both = a.within(b).within(range);
            count += Math.max(0, both.to(1 - axis) - both.from(1 - axis));
          }
        }
      }
    }
    return count;
  }
}
