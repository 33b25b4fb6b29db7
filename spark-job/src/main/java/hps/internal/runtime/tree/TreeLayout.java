package hps.internal.runtime.tree;

import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.runtime.spark.Shared;
import java.io.Serializable;

/** What is built, and in which pieces. */
public record TreeLayout(Shared<? extends LeafSet> shared, BuildPlan plan) implements Serializable {

  public LeafSet leaves() {
    return shared.get();
  }

  public int subtrees() {
    return 1 << plan.depth();
  }

  public boolean isTiled(int depth) {
    return depth < plan.tiledDepth();
  }

  /** What the jobs that build a depth are called. */
  public String stage(int depth) {
    return depth == plan.depth()
        ? "Building leaves"
        : (isTiled(depth) ? "Merging on tiles" : "Merging") + " at depth " + depth;
  }
}
