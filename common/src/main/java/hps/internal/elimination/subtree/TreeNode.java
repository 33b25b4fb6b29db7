package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.merge.MergeFactors;
import java.io.Serializable;

/** The operators of a box. They name no place, so equal boxes can share one node. */
public sealed interface TreeNode extends Serializable {
  int leaves();

  /** A merge of two boxes. */
  record MergeNode(MergeFactors merge, TreeNode a, TreeNode b, int leaves) implements TreeNode {}

  /** A leaf. */
  record LeafNode(LeafOperators operators) implements TreeNode {
    @Override
    public int leaves() {
      return 1;
    }
  }

  /** A box whose operators were not kept, and are built again by each pass that needs them. */
  record DroppedNode(int leaves) implements TreeNode {}
}
