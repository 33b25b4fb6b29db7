package hps.internal.sweep;

import hps.internal.hodlr.Hodlr;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Edge;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A built box, kept with its map in case the next mesh has it too.
 *
 * @param leaf the cell and its open edges, which fix a leaf's map; null for a merged box
 * @param a with {@code b}, a merged box's halves, as earlier positions in the same list
 */
public record Reusable(Node node, Hodlr map, double condition, @Nullable Key leaf, int a, int b)
    implements Serializable {

  /** What a leaf is, on any refinement of one mesh. */
  public record Key(Cell cell, List<Edge> edges) implements Serializable {}
}
