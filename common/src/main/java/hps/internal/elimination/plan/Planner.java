package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.elimination.subtree.Retention;
import java.util.List;

/** Chooses the subtrees, the merges to tile, and what to keep. */
public final class Planner {
  /** Neither Spark's blocks nor native buffers may reach 2 GB. */
  private static final double LARGEST_BLOCK_BYTES = 1.8e9;

  /** A task needs this much more than what is live, for garbage and for Spark's buffers. */
  private static final double HEADROOM = 1.3;

  /** The bounds on a subtree's operators and field, which are blocks of Spark's cache. */
  private static final double LARGEST_SUBTREE = 600e6;

  private static final double SMALL_SUBTREE = 32e6;
  private static final double MOST_UNKNOWNS_IN_SUBTREE = 4e6;
  private static final int SUBTREES_PER_SLOT = 2;

  /** Below this many leaves, a subtree's stages cost more than its work. */
  private static final int FEWEST_LEAVES = 24;

  /** A merge is tiled for idle cores only if it has this much work, and this many for each. */
  private static final double WORTH_TILING = 2e11;

  private static final int SLOTS_WORTH_TILING = 4;

  /** The share of memory or disk that a plan counts on, and of its own figures that is sure. */
  public static final double MARGIN = 0.8;

  private final TreeModel model;
  private final MergeCosts merges;
  private final SubtreeCosts costs = new SubtreeCosts();
  private final Resources resources;
  private final double taskLimit;

  private Planner(TreeModel model, Resources resources) {
    this.model = model;
    this.resources = resources;
    merges = new MergeCosts(model.maps());
    taskLimit = (double) resources.taskMemory() / HEADROOM;
  }

  /** Of the plan that recomputes least among those that fit, or else of the one nearest to it. */
  public static BuildCost cost(TreeModel model, Resources resources) {
    Planner planner = new Planner(model, resources);
    return planner.withMapsIfRoom(planner.withQuickestTiles(planner.choose()));
  }

  private BuildCost withMapsIfRoom(BuildCost without) {
    if (!resources.remote()) {
      return without;
    }
    BuildCost with = BuildCost.of(model, costs, without.plan().keepingMaps(), resources);
    return fits(with) ? with : without;
  }

  /** Reading a merge back from disk is quicker than building it again; a leaf's LU is not. */
  private BuildCost choose() {
    int least = leastDepth();
    double memory = MARGIN * (double) resources.storage();
    if (BuildCost.of(model, costs, layOut(least, Retention.ALL), resources).operatorBytes()
        <= memory) {
      BuildCost all = costWith(least, Retention.ALL);
      if (all.operatorBytes() <= memory && fits(all)) {
        return all;
      }
    }
    BuildCost best = costWith(least, new Retention(false, 0));
    long most = subtrees(least).stream().mapToLong(b -> b.leaves).max().orElse(0);
    for (int leaves = 4; !fits(best) && leaves < 2 * most; leaves *= 2) {
      Retention retention = new Retention(false, leaves);
      if (subtrees(least).stream()
          .anyMatch(box -> costs.of(box, retention).rebuildPeak() > subtreeTask())) {
        break;
      }
      BuildCost cost = costWith(least, retention);
      // Recomputing more is worth it only for a real saving.
      best = fits(cost) || cost.diskBytes() < 0.98 * best.diskBytes() ? cost : best;
    }
    return best;
  }

  /**
   * A larger grid means more messages and narrower panels, so a tile for every core can be too
   * many.
   */
  private BuildCost withQuickestTiles(BuildCost first) {
    BuildPlan plan = first.plan();
    BuildCost best = first;
    for (int slots = plan.slots() / 2;
        slots >= SLOTS_WORTH_TILING && plan.tiledDepth() > 0;
        slots /= 2) {
      BuildCost cost =
          BuildCost.of(
              model,
              costs,
              new BuildPlan(
                  plan.depth(), plan.tiledDepth(), plan.retention(), slots, plan.taskMemory()),
              resources);
      best = cost.seconds() < best.seconds() ? cost : best;
    }
    return best;
  }

  private boolean fits(BuildCost cost) {
    return cost.diskBytes() <= MARGIN * (double) resources.disk();
  }

  /** The depth that keeps the cores busy, and leaves no merge in a subtree that needs tiles. */
  private int leastDepth() {
    int depth =
        resources.subtrees() > 0
            ? ceilLog2(resources.subtrees())
            : Math.min(
                ceilLog2(SUBTREES_PER_SLOT * (double) resources.slots()),
                floorLog2((double) model.leaves() / FEWEST_LEAVES));
    depth = Math.max(depth, ceilLog2((double) model.unknowns() / MOST_UNKNOWNS_IN_SUBTREE));
    while (depth < deepest() && needsTiles(subtrees(depth))) {
      depth++;
    }
    return depth;
  }

  private BuildCost costWith(int leastDepth, Retention retention) {
    int depth = leastDepth;
    while (depth < deepest() && subtrees(depth).stream().anyMatch(b -> isTooLarge(b, retention))) {
      depth++;
    }
    return BuildCost.of(model, costs, layOut(depth, retention), resources);
  }

  private boolean isTooLarge(BoxModel subtree, Retention retention) {
    SubtreeCosts.Cost cost = costs.of(subtree, retention);
    double largest =
        Math.max(SMALL_SUBTREE, Math.min(LARGEST_SUBTREE, (double) resources.taskMemory() / 2));
    return Math.max(cost.keptBytes(), BuildCost.fieldBytes(model, subtree.leaves)) > largest
        || BuildCost.taskBytes(model, subtree, cost) > subtreeTask();
  }

  /** Subtrees, like tiles, are not cut below a floor. */
  private double subtreeTask() {
    return Math.max(4 * SMALL_SUBTREE, taskLimit);
  }

  private BuildPlan layOut(int depth, Retention retention) {
    int tiledDepth = 0;
    for (int level = 0; level < depth && !model.hasRootMap(); level++) {
      List<BoxModel> boxes = model.levels(depth).get(level);
      boolean idle =
          resources.slots() >> level >= SLOTS_WORTH_TILING
              && boxes.stream()
                  .filter(merges::gainsFromTiles)
                  .anyMatch(box -> box.own.flops() > WORTH_TILING);
      tiledDepth = idle || needsTiles(boxes) ? level + 1 : tiledDepth;
    }
    return new BuildPlan(depth, tiledDepth, retention, resources.slots(), resources.taskMemory());
  }

  /** A caller that wants the whole domain's map gets it as one matrix anyway. */
  private boolean needsTiles(List<BoxModel> boxes) {
    return !model.hasRootMap()
        && boxes.stream()
            .filter(merges::gainsFromTiles)
            .anyMatch(box -> box.leaves > 1 && (outgrowsTask(box) || merges.gainsFromBlocks(box)));
  }

  private boolean outgrowsTask(BoxModel box) {
    double largest = Math.max(box.own.bytes(), box.own.mapBytes());
    for (BoxModel half : box.halves) {
      largest = Math.max(largest, half.own.mapBytes());
    }
    return box.own.peak() > taskLimit || largest > LARGEST_BLOCK_BYTES;
  }

  private List<BoxModel> subtrees(int depth) {
    return model.levels(depth).get(depth);
  }

  private int deepest() {
    return floorLog2((double) model.leaves());
  }

  private static int ceilLog2(double count) {
    return count <= 1 ? 0 : Math.getExponent(Math.nextDown(count)) + 1;
  }

  private static int floorLog2(double count) {
    return Math.max(0, Math.getExponent(count));
  }
}
