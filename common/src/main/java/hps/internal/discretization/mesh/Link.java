package hps.internal.discretization.mesh;

import hps.internal.discretization.mesh.SideNeighbours.Neighbour;
import hps.internal.input.model.RectangleSide;
import org.jspecify.annotations.Nullable;

/**
 * What lies across the side of a cell: a side of equal length of another cell, or else a boundary.
 *
 * @param reversed whether the two sides run against each other
 * @param wrap as a {@link Neighbour} has it
 */
record Link(@Nullable Cell cell, RectangleSide side, boolean reversed, int wrap, int boundary) {
  static Link to(Cell cell, RectangleSide side, boolean reversed, int wrap) {
    return new Link(cell, side, reversed, wrap, 0);
  }

  static Link closed(int boundary) {
    return new Link(null, RectangleSide.XMIN, false, 0, boundary);
  }
}
