package hps.internal.sweep;

import hps.internal.leaf.LeafFactors;
import hps.internal.merge.Join;
import java.io.Serializable;

/** The operators of a box. They name no place, so equal boxes can share one node. */
public sealed interface Node extends Serializable {
  int leaves();

  /** A merge of two boxes. */
  record Branch(Join merge, Node a, Node b, int leaves) implements Node {}

  /** A leaf. */
  record Tip(LeafFactors factors) implements Node {
    @Override
    public int leaves() {
      return 1;
    }
  }

  /** A box whose operators were not kept, and are built again by each pass that needs them. */
  record Stub(int leaves) implements Node {}
}
