package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.contract.TreeModel;
import java.util.ArrayList;
import java.util.List;

/**
 * What a build will cost, laid out by a plan. Sizes are in bytes.
 *
 * @param operatorBytes of what is kept, in memory or on disk
 * @param recomputedBytes of what is dropped, and built again by each pass
 * @param fieldBytes of one solved and checked case
 * @param taskBytes the most that is live in one task, of the build or of a pass
 * @param nativeBytes the most that one call of BLAS holds outside the heap
 * @param diskBytes the most on the executors' disks at one time
 * @param leastDiskBytes what no run could do with less of
 * @param passRows how many rows of a column one pair of passes shuffles
 * @param passStages the stages of one pair of passes
 * @param rebuildSeconds what one pass spends on recomputing
 */
public record BuildCost(
    BuildPlan plan,
    double flops,
    double operatorBytes,
    double recomputedBytes,
    double fieldBytes,
    double taskBytes,
    double nativeBytes,
    Traffic shuffleBytes,
    double diskBytes,
    double leastDiskBytes,
    Traffic passRows,
    int passStages,
    double seconds,
    double rebuildSeconds) {
  /** A checked field is held before and after its correction, beside the data on the faces. */
  public static final int FIELD_COPIES = 3;

  public static BuildCost of(
      TreeModel model, SubtreeCosts subtrees, BuildPlan plan, Resources resources) {
    MapTraits maps = model.maps();
    List<List<BoxModel>> boxes = model.levels(plan.depth());
    SubtreeCosts.Cost below = SubtreeCosts.Cost.NONE;
    double taskBytes = 0;
    double nativeBytes = 0;
    double longest = 0;
    for (BoxModel subtree : boxes.get(plan.depth())) {
      SubtreeCosts.Cost cost = subtrees.of(subtree, plan.retention());
      below = below.plus(cost);
      taskBytes = Math.max(taskBytes, taskBytes(model, subtree, cost));
      nativeBytes = Math.max(nativeBytes, subtree.own.nativeBytes());
      longest = Math.max(longest, cost.seconds());
    }
    List<LevelCost> levels = new ArrayList<>();
    for (int depth = plan.depth() - 1; depth >= 0; depth--) {
      levels.add(
          depth < plan.tiledDepth()
              ? LevelCost.tiled(boxes.get(depth), maps, plan, resources.slots())
              : LevelCost.whole(boxes.get(depth), maps, resources.slots()));
    }
    double field = fieldBytes(model, model.leaves());
    double storage = (double) resources.storage();
    int busy = Math.min(resources.slots(), 1 << plan.depth());
    double kept = below.keptBytes() + levels.stream().mapToDouble(LevelCost::bytes).sum();
    return new BuildCost(
        plan,
        below.flops() + levels.stream().mapToDouble(LevelCost::flops).sum(),
        kept,
        below.droppedBytes(),
        field,
        levels.stream().mapToDouble(LevelCost::taskBytes).reduce(taskBytes, Math::max),
        levels.stream().mapToDouble(LevelCost::nativeBytes).reduce(nativeBytes, Math::max),
        levels.stream().map(LevelCost::shuffleBytes).reduce(Traffic.NONE, Traffic::plus),
        StorageTimeline.of(below.keptBytes(), levels, field, plan.keepsMaps()).disk(storage),
        StorageTimeline.of(below.keptBytes(), levels, field / FIELD_COPIES, false)
            .leastDisk(storage),
        levels.stream().map(LevelCost::passRows).reduce(Traffic.NONE, Traffic::plus),
        1 + levels.stream().mapToInt(LevelCost::passStages).sum(),
        Math.max(longest, below.seconds() / busy)
            + Math.max(0, kept - storage) / MachineSpeeds.BYTES_PER_SECOND / busy
            + levels.stream().mapToDouble(LevelCost::seconds).sum(),
        below.rebuildSeconds() / busy);
  }

  /** Of a subtree's build or of a pass through it, whichever holds more. */
  static double taskBytes(TreeModel model, BoxModel subtree, SubtreeCosts.Cost cost) {
    return Math.max(
        cost.peak(), cost.keptBytes() + cost.rebuildPeak() + fieldBytes(model, subtree.leaves));
  }

  static double fieldBytes(TreeModel model, long leaves) {
    return FIELD_COPIES * model.solutionBytes() * (double) leaves;
  }
}
