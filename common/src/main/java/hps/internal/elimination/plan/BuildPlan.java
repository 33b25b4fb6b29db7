package hps.internal.elimination.plan;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.tile.Tiling;
import java.io.Serializable;
import java.util.List;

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

  /** For all the merges of one depth, which share the slots. */
  public Tiling tiling(List<SharedFaces> merges, MapTraits maps) {
    return tiling(merges, merges.size(), maps);
  }

  /** The same for so many merges, of which all different ones are given. */
  Tiling tiling(List<SharedFaces> merges, int count, MapTraits maps) {
    return Tiling.of(merges, maps, (slots + count - 1) / count, taskMemory);
  }

  public int tiledMerges() {
    return (1 << tiledDepth) - 1;
  }
}
