package hps.internal.elimination.plan;

import hps.internal.elimination.subtree.Retention;
import java.io.Serializable;

/**
 * How a build is laid out. With the mesh, it fixes every piece of the operators.
 *
 * @param depth the tree has 2^depth subtrees
 * @param tiledDepth the merges above this depth run on tiles
 * @param slots with {@code taskMemory}, what the tiles are cut for
 */
public record BuildPlan(int depth, int tiledDepth, Retention retention, int slots, long taskMemory)
    implements Serializable {

  public int tiledMerges() {
    return (1 << tiledDepth) - 1;
  }
}
