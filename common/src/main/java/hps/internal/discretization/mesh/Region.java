package hps.internal.discretization.mesh;

import java.io.Serializable;

/**
 * The leaves whose lower corners lie in a half-open rectangle, counted in cells of the deepest
 * level. Its sides need not follow the leaves' sides, since a merge takes boxes of any shape.
 */
public record Region(long xFrom, long xTo, long yFrom, long yTo) implements Serializable {

  static Region ofBaseCells(int xFrom, int xTo, int yFrom, int yTo) {
    long unit = 1L << Cell.FINEST;
    return new Region(xFrom * unit, xTo * unit, yFrom * unit, yTo * unit);
  }

  long from(int axis) {
    return axis == 0 ? xFrom : yFrom;
  }

  long to(int axis) {
    return axis == 0 ? xTo : yTo;
  }

  public boolean contains(Cell cell) {
    long x = cell.corner(0);
    long y = cell.corner(1);
    return x >= xFrom && x < xTo && y >= yFrom && y < yTo;
  }

  public Region below(int axis, long cut) {
    return axis == 0 ? new Region(xFrom, cut, yFrom, yTo) : new Region(xFrom, xTo, yFrom, cut);
  }

  public Region above(int axis, long cut) {
    return axis == 0 ? new Region(cut, xTo, yFrom, yTo) : new Region(xFrom, xTo, cut, yTo);
  }

  /** The first base index whose corner is at or after a position. */
  static int baseAtOrAfter(long position) {
    return (int) ((position + (1L << Cell.FINEST) - 1) >> Cell.FINEST);
  }

  /** How many base cells along an axis have their corner in both regions. */
  int commonBaseCells(Region other, int axis) {
    long from = Math.max(from(axis), other.from(axis));
    long to = Math.min(to(axis), other.to(axis));
    return Math.max(0, baseAtOrAfter(to) - baseAtOrAfter(from));
  }
}
