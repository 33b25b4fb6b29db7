package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.hodlr.Hodlr;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A built box, kept with its map in case the next mesh has it too.
 *
 * @param leaf the leaf and its open faces, which fix a leaf's map; null for a merged box
 * @param a with {@code b}, a merged box's halves, as earlier positions in the same list
 */
public record ReusableBox(
    TreeNode node, Hodlr map, double condition, @Nullable Key leaf, int a, int b)
    implements Serializable {

  /** What a leaf is, on any refinement of one mesh. */
  public record Key(LeafId id, List<FaceId> faces) implements Serializable {}
}
