package hps.internal.discretization.mesh;

import hps.internal.elimination.contract.LeafId;
import hps.internal.input.model.RectangleSide;
import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A cell of the base lattice or a patch (level 0), or of one of those halved {@code level} times.
 *
 * @param root null on the lattice
 */
public record Cell(int level, long i, long j, @Nullable Root root) implements LeafId {
  /** The deepest level. Its cells are the unit in which positions on the lattice are counted. */
  public static final int FINEST = 40;

  /** An order that depends on nothing else: the lattice's cells first, and coarse before fine. */
  static final Comparator<Cell> ORDER =
      Comparator.comparingInt(Cell::patch)
          .thenComparingInt(Cell::level)
          .thenComparingLong(Cell::i)
          .thenComparingLong(Cell::j);

  /** A patch, and the position on the lattice at which all its leaves are counted. */
  public record Root(int patch, long x, long y) implements Serializable {}

  public Cell(int level, long i, long j) {
    this(level, i, j, null);
  }

  /** The number of its patch, or -1 on the lattice. */
  public int patch() {
    return root == null ? -1 : root.patch;
  }

  public boolean isOnLattice() {
    return root == null;
  }

  public long index(int axis) {
    return axis == 0 ? i : j;
  }

  /**
   * Its position on the lattice, in cells of the deepest level: that of its lower side, or its
   * patch's.
   */
  public long corner(int axis) {
    return root == null ? cornerInTree(axis) : axis == 0 ? root.x : root.y;
  }

  long cornerInTree(int axis) {
    return index(axis) << (FINEST - level);
  }

  public Cell ancestor(int coarserLevel) {
    return new Cell(coarserLevel, i >> (level - coarserLevel), j >> (level - coarserLevel), root);
  }

  /** The edge that is this cell's whole side, if that side is on the boundary. */
  public Edge edge(RectangleSide side) {
    return root == null
        ? new Edge(
            withIndex(side.axis(), index(side.axis()) + side.end()),
            RectangleSide.of(side.axis(), 0))
        : new Edge(this, side);
  }

  Cell child(int di, int dj) {
    return new Cell(level + 1, 2 * i + di, 2 * j + dj, root);
  }

  Cell withIndex(int axis, long index) {
    return axis == 0 ? new Cell(level, index, j, root) : new Cell(level, i, index, root);
  }

  /** The default hash of a record collides badly on a lattice. */
  @Override
  public int hashCode() {
    return Long.hashCode(
        ((i + 31L * patch()) * 0x9E3779B97F4A7C15L + j) * 0xC2B2AE3D27D4EB4FL + level);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Cell cell
        && level == cell.level
        && i == cell.i
        && j == cell.j
        && patch() == cell.patch();
  }
}
