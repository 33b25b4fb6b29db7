package hps.internal.plan;

import hps.internal.mesh.Border;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Mesh;
import hps.internal.mesh.Region;
import hps.internal.mesh.Tract;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The leaves of a region and the edges between them, counted without listing the base lattice.
 *
 * @param solids the rectangles of base cells that reach into the region
 * @param irregular the leaves that refinement made, and those beside them
 * @param links how the edges differ from the base lattice's
 */
record Portion(Region region, List<Tract> solids, List<Cell> irregular, List<Link> links) {
  /** An edge that refinement added (1) or replaced (-1). */
  record Link(Cell a, Cell b, int count) {}

  static Portion of(Mesh mesh) {
    List<Tract> solids = Tract.covering(mesh);
    Set<Cell> split = new HashSet<>(mesh.splitCells());
    Set<Cell> irregular = new LinkedHashSet<>();
    List<Link> links = new ArrayList<>();
    for (Cell base : mesh.splitCells().stream().filter(cell -> cell.level() == 0).toList()) {
      addReplaced(mesh, base, split, solids, links);
      long size = 1L << Cell.FINEST;
      for (Cell leaf :
          mesh.leavesIn(
              new Region(
                  base.corner(0), base.corner(0) + size, base.corner(1), base.corner(1) + size))) {
        irregular.add(leaf);
        for (int side = 0; side < 4; side++) {
          for (Border.Contact contact : mesh.border(leaf, side).contacts()) {
            if (side % 2 == 1 || contact.neighbour().level() == 0) {
              links.add(new Link(leaf, contact.neighbour(), 1));
              irregular.add(contact.neighbour());
            }
          }
        }
      }
    }
    return new Portion(mesh.everywhere(), solids, List.copyOf(irregular), links);
  }

  private static void addReplaced(
      Mesh mesh, Cell base, Set<Cell> split, List<Tract> solids, List<Link> links) {
    for (int side = 0; side < 4; side++) {
      long[] index = {base.i(), base.j()};
      index[side / 2] += 2L * (side % 2) - 1;
      if (mesh.ruling(side / 2).isPeriodic()) {
        index[side / 2] = Math.floorMod(index[side / 2], mesh.ruling(side / 2).count());
      }
      Cell across = new Cell(0, index[0], index[1]);
      if ((side % 2 == 1 || !split.contains(across))
          && solids.stream().anyMatch(solid -> solid.holds(across.i(), across.j()))) {
        links.add(new Link(base, across, -1));
      }
    }
  }

  Portion within(Region part) {
    Tract tract = Tract.of(part);
    List<Tract> reaching = new ArrayList<>();
    for (Tract solid : solids) {
      if (!solid.within(tract).isEmpty()) {
        reaching.add(solid);
      }
    }
    return irregular.isEmpty()
        ? new Portion(part, reaching, irregular, List.of())
        : new Portion(
            part,
            reaching,
            irregular.stream().filter(part::contains).toList(),
            links.stream().filter(link -> part.contains(link.a) && part.contains(link.b)).toList());
  }

  boolean isEmpty() {
    return solids.isEmpty() && irregular.isEmpty();
  }

  /** The least and the greatest of the leaves' corners along an axis. */
  long[] corners(int axis) {
    Tract tract = Tract.of(region);
    long low = Long.MAX_VALUE;
    long high = 0;
    for (Tract solid : solids) {
      low = Math.min(low, (long) Math.max(solid.from(axis), tract.from(axis)) << Cell.FINEST);
      high = Math.max(high, (Math.min(solid.to(axis), tract.to(axis)) - 1L) << Cell.FINEST);
    }
    for (Cell cell : irregular) {
      low = Math.min(low, cell.corner(axis));
      high = Math.max(high, cell.corner(axis));
    }
    return new long[] {low, high};
  }

  /** The edges that join its halves, of which {@code below} is the lower along an axis. */
  int edgesAcross(Mesh mesh, int axis, Region below) {
    Tract tract = Tract.of(region);
    int cut = Tract.of(below).to(axis);
    int edges = 0;
    if (cut > tract.from(axis) && cut < tract.to(axis)) {
      edges += facing(axis, cut - 1, cut);
      int count = mesh.ruling(axis).count();
      if (mesh.ruling(axis).isPeriodic() && tract.from(axis) == 0 && tract.to(axis) == count) {
        edges += facing(axis, count - 1, 0);
      }
    }
    for (Link link : links) {
      edges += below.contains(link.a) == below.contains(link.b) ? 0 : link.count;
    }
    return edges;
  }

  /** In how many places both of two lines of base cells have a cell. */
  private int facing(int axis, int first, int second) {
    Tract tract = Tract.of(region);
    int count = 0;
    for (Tract a : solids) {
      if (a.from(axis) <= first && first < a.to(axis)) {
        for (Tract b : solids) {
          if (b.from(axis) <= second && second < b.to(axis)) {
            Tract both = a.within(b).within(tract);
            count += Math.max(0, both.to(1 - axis) - both.from(1 - axis));
          }
        }
      }
    }
    return count;
  }
}
