package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.TreeLayout;
import java.io.Serializable;
import java.util.List;

/**
 * Where each partition of a tree lies in a store. A depth has a piece of operators for each
 * partition, and during the build a piece of maps too.
 *
 * @param fronts for each tiled depth, from the root down
 */
record StoreLayout(TreeLayout tree, List<Shared<LevelFronts>> fronts, Shared<StoredPieces> shared)
    implements Serializable {

  StoredPieces pieces() {
    return shared.get();
  }

  LeafCodec codec() {
    return tree.leaves().codec();
  }

  /** The depth of the subtrees. */
  int bottom() {
    return tree.plan().depth();
  }

  int partitions(int depth) {
    return tree.isTiled(depth) ? fronts.get(depth).get().partitions() : 1 << depth;
  }

  String operators(int depth, int partition) {
    String kind =
        depth == bottom() ? "subtree" : (tree.isTiled(depth) ? "strip-" : "merge-") + depth;
    return kind + "-" + partition + ".bin";
  }

  static String maps(int depth) {
    return StoredPieces.SCRATCH + "/maps-" + depth;
  }

  static String map(int depth, int partition) {
    return maps(depth) + "/" + partition + ".bin";
  }
}
