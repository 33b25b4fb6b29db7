package hps.internal.discretization.mesh;

import hps.internal.input.model.RectangleSide;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Patches in the making. Sides that have the same two vertices are linked as they come. */
final class PatchTable {
  /** The side of a patch, with the vertices at which it starts and ends. */
  record PatchSide(int patch, RectangleSide side, Object start, Object end) {}

  private final List<Patch> patches = new ArrayList<>();
  private final Map<Set<Object>, PatchSide> open = new LinkedHashMap<>();

  /**
   * Adds a patch with the vertices at its corners, counterclockwise from the lower left, and gives
   * its sides.
   */
  List<PatchSide> add(
      Patch patch, Object lowerLeft, Object lowerRight, Object upperRight, Object upperLeft) {
    int number = patches.size();
    patches.add(patch);
    List<PatchSide> sides =
        List.of(
            new PatchSide(number, RectangleSide.XMIN, lowerLeft, upperLeft),
                new PatchSide(number, RectangleSide.XMAX, lowerRight, upperRight),
            new PatchSide(number, RectangleSide.YMIN, lowerLeft, lowerRight),
                new PatchSide(number, RectangleSide.YMAX, upperLeft, upperRight));
    for (PatchSide own : sides) {
      PatchSide other = own.start.equals(own.end) ? null : open.put(key(own), own);
      if (own.start.equals(own.end)) {
        patch.setLink(own.side, Link.closed(SideNeighbours.APEX));
      } else if (other != null) {
        join(own, other, !own.start.equals(other.start), 0);
      }
    }
    return sides;
  }

  private static Set<Object> key(PatchSide side) {
    return Set.of(side.start, side.end);
  }

  Patch patch(int number) {
    return patches.get(number);
  }

  boolean isOpen(PatchSide side) {
    return !side.start.equals(side.end) && open.containsKey(key(side));
  }

  void join(PatchSide own, PatchSide other, boolean reversed, int wrap) {
    link(own, Link.to(patch(other.patch).root(other.patch), other.side, reversed, wrap));
    link(other, Link.to(patch(own.patch).root(own.patch), own.side, reversed, -wrap));
  }

  void link(PatchSide side, Link link) {
    patch(side.patch).setLink(side.side, link);
    open.remove(key(side));
  }

  /** The patches, of which any side that is still open is the far end of a layer. */
  List<Patch> finish() {
    List.copyOf(open.values()).forEach(side -> link(side, Link.closed(SideNeighbours.LAYER_END)));
    return patches;
  }
}
