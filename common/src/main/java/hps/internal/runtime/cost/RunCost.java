package hps.internal.runtime.cost;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.TreeModel;
import hps.internal.elimination.plan.BuildCost;
import hps.internal.elimination.plan.MachineSpeeds;
import hps.internal.elimination.plan.Resources;
import hps.internal.elimination.plan.SubtreeCosts;

/**
 * What a build and its solves will cost.
 *
 * @param inMemoryBytes the part of the kept operators that stays in memory; the rest spills
 * @param passBytes what the passes shuffle
 */
public record RunCost(
    BuildCost build, double inMemoryBytes, double passBytes, double solveSeconds) {
  public static final double STARTUP_SECONDS = 4;

  /** For each leaf of order 20 and each case, with and without the error estimate. */
  private static final double CHECKED_SOLVE_SECONDS = 0.6e-3;

  private static final double PLAIN_SOLVE_SECONDS = 0.2e-3;

  /** Up to so many leaves, the medium is looked at on each. */
  private static final int EVERY_LEAF = 5000;

  private static final int SAMPLES = 1024;

  /** The solver's limits on a block of cases: its count, and its share of the memory. */
  private static final int LARGEST_BLOCK = 128;

  private static final double BLOCK_SHARE = 0.2;
  private static final int LEAVES_AROUND_SOURCE = 9;

  /** For the plan that a solve would choose, with a closer look at the medium than it takes. */
  public static RunCost of(DiscreteOperator d, Resources resources, Workload work) {
    TreeModel model = BuildPlanning.model(d, d.leafCount() <= EVERY_LEAF ? EVERY_LEAF : SAMPLES);
    BuildCost build =
        BuildCost.of(model, new SubtreeCosts(), BuildPlanning.cost(d, resources).plan(), resources);
    long leaves = model.leaves();
    double storage = (double) resources.storage();
    double inMemory = Math.min(build.operatorBytes(), Math.max(0, storage - build.fieldBytes()));
    double visited =
        Math.min(1, (double) (work.receivers() + LEAVES_AROUND_SOURCE) / (double) leaves);
    double block = Math.max(1, Math.min(LARGEST_BLOCK, BLOCK_SHARE * storage / build.fieldBytes()));
    double prunedBlock = Math.min(LARGEST_BLOCK, block / visited);
    double everywhere = 2 * Math.ceil(work.checked() / block) + Math.ceil(work.plain() / block);
    double pruned = Math.ceil(work.pruned() / prunedBlock);
    int depth = build.plan().depth();
    int busy = Math.min(resources.slots(), 1 << depth);
    double entry = d.isComplex() ? 2 : 1;
    double perLeaf =
        work.checked() * CHECKED_SOLVE_SECONDS
            + (work.plain() + work.pruned() * visited) * PLAIN_SOLVE_SECONDS;
    double perPass =
        build.rebuildSeconds()
            + (build.operatorBytes() - inMemory) / MachineSpeeds.BYTES_PER_SECOND / busy;
    double onLeaves = perLeaf * (double) leaves * Scheme.of(d).leafWork();
    double inMerges =
        work.pruned() * build.operatorBytes() / 4 / MachineSpeeds.GEMM_FLOPS_PER_SECOND;
    double stages = (everywhere + pruned) * build.passStages();
    double seconds =
        (onLeaves + inMerges) * entry / busy
            + 2 * (everywhere + pruned * Math.sqrt(visited)) * perPass
            + stages * MachineSpeeds.STAGE_SECONDS;
    // A check sends two columns for each case through a second pair of passes.
    double columns = 3.0 * work.checked() + work.plain() + work.pruned();
    return new RunCost(build, inMemory, 8 * entry * columns * build.passRows().total(), seconds);
  }

  /** Of the build and the passes. */
  public double shuffleBytes() {
    return build.shuffleBytes().total() + passBytes;
  }

  /** The part of what is shuffled that goes from one executor to another. */
  public double networkBytes(int executors) {
    return build.shuffleBytes().total() * build.shuffleBytes().remoteShare(executors)
        + passBytes * build.passRows().remoteShare(executors);
  }

  public double spilledBytes() {
    return build.operatorBytes() - inMemoryBytes;
  }
}
