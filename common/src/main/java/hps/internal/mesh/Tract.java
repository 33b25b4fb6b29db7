package hps.internal.mesh;

import java.util.List;

/** A half-open rectangle of the base lattice's cells, for counting them without listing them. */
public record Tract(int xFrom, int xTo, int yFrom, int yTo) {
  /** The cells whose lower corners lie in a region. */
  public static Tract of(Region region) {
    return new Tract(
        Region.baseAtOrAfter(region.xFrom()),
        Region.baseAtOrAfter(region.xTo()),
        Region.baseAtOrAfter(region.yFrom()),
        Region.baseAtOrAfter(region.yTo()));
  }

  /** Disjoint rectangles that hold all of a mesh's base cells. */
  public static List<Tract> covering(Mesh mesh) {
    return mesh.solids().stream().map(solid -> of(solid.cells())).toList();
  }

  public int from(int axis) {
    return axis == 0 ? xFrom : yFrom;
  }

  public int to(int axis) {
    return axis == 0 ? xTo : yTo;
  }

  /** The cells in both, which may be none. */
  public Tract within(Tract other) {
    return new Tract(
        Math.max(xFrom, other.xFrom),
        Math.min(xTo, other.xTo),
        Math.max(yFrom, other.yFrom),
        Math.min(yTo, other.yTo));
  }

  public boolean isEmpty() {
    return xFrom >= xTo || yFrom >= yTo;
  }

  public boolean holds(long i, long j) {
    return i >= xFrom && i < xTo && j >= yFrom && j < yTo;
  }
}
