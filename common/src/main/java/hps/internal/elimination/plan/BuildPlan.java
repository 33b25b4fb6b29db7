package hps.internal.elimination.plan;

import hps.internal.elimination.subtree.Retention;
import java.io.Serializable;

/**
 * How a build is laid out. With the mesh, it fixes every piece of the operators.
 *
 * @param depth the tree has 2^depth subtrees
 * @param tiledDepth the merges above this depth run on tiles
 * @param slots with {@code taskMemory}, what the tiles are cut for
 * @param keepsMaps whether the maps that pass between tasks stay on disk, so that a lost box can be
 *     built again from its halves. A stored build has no need of them.
 */
public record BuildPlan(
    int depth, int tiledDepth, Retention retention, int slots, long taskMemory, boolean keepsMaps)
    implements Serializable {

  public BuildPlan(int depth, int tiledDepth, Retention retention, int slots, long taskMemory) {
    this(depth, tiledDepth, retention, slots, taskMemory, false);
  }

  BuildPlan keepingMaps() {
    return new BuildPlan(depth, tiledDepth, retention, slots, taskMemory, true);
  }

  public int tiledMerges() {
    return (1 << tiledDepth) - 1;
  }
}
