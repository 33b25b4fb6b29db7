package hps.internal.elimination.contract;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A discretization as the elimination sees it: leaves, each with a map on its open faces. */
public interface LeafSet extends Serializable {

  /** A leaf's operators, and its map: outgoing = map incoming + h. */
  record BuiltLeaf(LeafOperators operators, Matrix map) {}

  /**
   * A leaf that is ready to be built.
   *
   * @param likeness equal for leaves whose results are equal, which are then built once; or null
   */
  record LeafRecipe(@Nullable Object likeness, Supplier<BuiltLeaf> build) {}

  MapTraits maps();

  /** The leaves of one subtree, perhaps none. Subtrees 2k and 2k + 1 are merged first. */
  List<? extends LeafId> inSubtree(int index);

  /** Reorders two or more leaves into two halves, each in its old order; gives the first's size. */
  int split(List<LeafId> leaves);

  /** A leaf's open faces, in the order of its map's rows. */
  List<FaceId> faces(LeafId leaf);

  LeafRecipe recipe(LeafId leaf);

  /** In place of a leaf's operators that were not kept, some that need only last for one pass. */
  default LeafOperators operatorsForOnePass(LeafId leaf) {
    return recipe(leaf).build().get().operators();
  }

  LeafCodec codec();
}
