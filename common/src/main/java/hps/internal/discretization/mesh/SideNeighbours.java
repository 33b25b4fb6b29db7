package hps.internal.discretization.mesh;

import hps.internal.input.model.RectangleSide;
import java.util.List;

/**
 * What lies across one side of a leaf: other leaves, or else a boundary.
 *
 * @param boundary if there are no contacts, the boundary's number as conditions count it, or {@link
 *     #LAYER_END}
 */
public record SideNeighbours(List<Neighbour> contacts, int boundary) {
  public static final int LAYER_END = -1;

  /** The boundary of a side that is a triangle's apex. */
  public static final int APEX = -2;

  public static final int WHOLE = -1;

  /**
   * One edge between two leaves.
   *
   * @param part the half of this leaf's side that the edge covers, or {@link #WHOLE}
   * @param wrap 0, unless the neighbour is reached through a periodic side of the domain: then 1
   *     for xmax, 2 for ymax, and minus those for xmin and ymin
   * @param reversed whether the edge runs against this leaf's side
   */
  public record Neighbour(Edge edge, int part, Cell neighbour, int wrap, boolean reversed) {
    /** The periodic side through which the neighbour is reached, if there is one. */
    public RectangleSide wrappedSide() {
      return RectangleSide.of(Math.abs(wrap) - 1, wrap > 0 ? 1 : 0);
    }
  }

  public boolean isClosed() {
    return contacts.isEmpty();
  }
}
