package hps.internal.plan;

import hps.internal.leaf.Discretization;
import hps.internal.plan.TreeModel.Level;
import hps.internal.sweep.Retention;
import java.util.List;

/** Chooses the subtrees, the merges to tile, and what to keep. */
public final class Planner {
  /** Spark cannot move a block of 2 GB, and a merge's largest is about half of its memory. */
  private static final double LARGEST_TASK = 3e9;

  private static final double LARGEST_SUBTREE = 600e6;
  private static final int SUBTREES_PER_SLOT = 2;

  /** Below this many leaves, a subtree's stages cost more than its work. */
  private static final int FEWEST_LEAVES = 24;

  /** A merge is tiled for idle cores only if it has this much work, and this many for each. */
  private static final double WORTH_TILING = 2e11;

  private static final int SLOTS_WORTH_TILING = 4;

  private Planner() {}

  public static BuildPlan plan(Discretization discretization, Resources resources) {
    TreeModel model = new TreeModel(discretization);
    List<Level> levels = model.levels();
    int tiledDepth = 0;
    // A caller that wants the whole domain's map gets it as one matrix anyway.
    for (int depth = 0; depth < levels.size() && !discretization.openBoundary(); depth++) {
      Level level = levels.get(depth);
      boolean idle =
          resources.slots() >> depth >= SLOTS_WORTH_TILING && level.taskFlops() > WORTH_TILING;
      if (idle || level.taskBytes() > Math.min(LARGEST_TASK, (double) resources.taskMemory())) {
        tiledDepth = depth + 1;
      }
    }
    Retention retention = retention(model, resources);
    long leaves = discretization.mesh().leafCount();
    int depth =
        resources.subtrees() > 0
            ? ceilLog2(resources.subtrees())
            : Math.min(
                ceilLog2(SUBTREES_PER_SLOT * resources.slots()),
                floorLog2((double) leaves / FEWEST_LEAVES));
    double largest = Math.max(32e6, Math.min(LARGEST_SUBTREE, (double) resources.taskMemory() / 2));
    while (Math.scalb(keptBytes(model, retention, depth), -depth) > largest) {
      depth++;
    }
    return new BuildPlan(
        Math.max(depth, tiledDepth),
        tiledDepth,
        retention,
        resources.slots(),
        resources.taskMemory());
  }

  /** Reading a merge back from disk is quicker than building it again; a leaf's LU is not. */
  private static Retention retention(TreeModel model, Resources resources) {
    if (keptBytes(model, Retention.ALL, 0) <= 0.8 * (double) resources.storage()) {
      return Retention.ALL;
    }
    double room = 0.8 * (double) resources.storage() + 0.5 * (double) resources.disk();
    Retention retention = new Retention(false, 0);
    for (int leaves = 4; keptBytes(model, retention, 0) > room && leaves <= 1024; leaves *= 2) {
      retention = new Retention(false, leaves);
    }
    return retention;
  }

  /** The operators that are kept at a depth and below it. */
  public static double keptBytes(TreeModel model, Retention retention, int fromDepth) {
    double bytes = 0;
    if (retention.largestDropped() == 0) {
      bytes = model.lightLeafBytes() + (retention.denseLeaves() ? model.denseLeafBytes() : 0);
    }
    return bytes
        + model.levels().stream()
            .skip(fromDepth)
            .filter(level -> level.leaves() > retention.largestDropped())
            .mapToDouble(Level::bytes)
            .sum();
  }

  private static int ceilLog2(int count) {
    return 32 - Integer.numberOfLeadingZeros(count - 1);
  }

  private static int floorLog2(double count) {
    return Math.max(0, Math.getExponent(count));
  }
}
