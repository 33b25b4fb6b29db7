package hps.internal.discretization.mesh;

import java.util.List;

/** A half-open rectangle of the base lattice's cells, for counting them without listing them. */
public record CellRange(int xFrom, int xTo, int yFrom, int yTo) {
  /** The cells whose lower corners lie in a region. */
  public static CellRange of(Region region) {
    return new CellRange(
        Region.baseAtOrAfter(region.xFrom()),
        Region.baseAtOrAfter(region.xTo()),
        Region.baseAtOrAfter(region.yFrom()),
        Region.baseAtOrAfter(region.yTo()));
  }

  /** Disjoint rectangles that hold all of a mesh's base cells. */
  public static List<CellRange> covering(Mesh mesh) {
    return mesh.solids().stream().map(solid -> of(solid.cells())).toList();
  }

  public int from(int axis) {
    return axis == 0 ? xFrom : yFrom;
  }

  public int to(int axis) {
    return axis == 0 ? xTo : yTo;
  }

  /** The cells in both, which may be none. */
  public CellRange within(CellRange other) {
    return new CellRange(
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
