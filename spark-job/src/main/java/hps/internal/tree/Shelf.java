package hps.internal.tree;

import hps.internal.plan.BuildPlan;
import hps.internal.store.Pieces;
import java.io.Serializable;
import java.util.List;

/**
 * Where each partition of a tree lies in a store. A depth has a piece of operators for each
 * partition, and during the build a piece of maps too.
 *
 * @param fronts for each tiled depth, from the root down
 */
record Shelf(Shared<Layout> layout, List<Shared<Fronts>> fronts, Shared<Pieces> shared)
    implements Serializable {

  Pieces pieces() {
    return shared.get();
  }

  private BuildPlan plan() {
    return layout.get().plan();
  }

  /** The depth of the subtrees. */
  int bottom() {
    return plan().depth();
  }

  boolean isTiled(int depth) {
    return depth < plan().tiledDepth();
  }

  int partitions(int depth) {
    return isTiled(depth) ? fronts.get(depth).get().partitions() : 1 << depth;
  }

  String operators(int depth, int partition) {
    if (depth == bottom()) {
      return "subtree-" + partition + ".bin";
    }
    return (isTiled(depth) ? "strip-" : "merge-") + depth + "-" + partition + ".bin";
  }

  static String maps(int depth) {
    return Pieces.SCRATCH + "/maps-" + depth;
  }

  static String map(int depth, int partition) {
    return maps(depth) + "/" + partition + ".bin";
  }
}
