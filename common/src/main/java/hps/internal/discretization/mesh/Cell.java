package hps.internal.discretization.mesh;

import hps.internal.elimination.contract.LeafId;
import hps.internal.input.model.RectangleSide;
import java.util.List;

/** A cell of the base lattice (level 0), or of that lattice halved {@code level} times. */
public record Cell(int level, long i, long j) implements LeafId {
  /** The deepest level. Its cells are the unit in which positions on the lattice are counted. */
  public static final int FINEST = 40;

  public long index(int axis) {
    return axis == 0 ? i : j;
  }

  /** The position of the lower side, in cells of the deepest level. */
  public long corner(int axis) {
    return index(axis) << (FINEST - level);
  }

  public Cell ancestor(int coarserLevel) {
    return new Cell(coarserLevel, i >> (level - coarserLevel), j >> (level - coarserLevel));
  }

  /** The edge that is this cell's whole side, unless that side is periodic. */
  public Edge edge(RectangleSide side) {
    return new Edge(withIndex(side.axis(), index(side.axis()) + side.end()), side.axis());
  }

  Cell child(int di, int dj) {
    return new Cell(level + 1, 2 * i + di, 2 * j + dj);
  }

  List<Cell> children() {
    return List.of(child(0, 0), child(1, 0), child(0, 1), child(1, 1));
  }

  Cell withIndex(int axis, long index) {
    return axis == 0 ? new Cell(level, index, j) : new Cell(level, i, index);
  }

  /** The default hash of a record collides badly on a lattice. */
  @Override
  public int hashCode() {
    return Long.hashCode((i * 0x9E3779B97F4A7C15L + j) * 0xC2B2AE3D27D4EB4FL + level);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Cell cell && level == cell.level && i == cell.i && j == cell.j;
  }
}
