package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.load.LoadCase;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.CheckedPasses.SubtreeInput;
import hps.internal.runtime.solve.SolvedBlock.Rounding;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree.Reach;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Solves and checks a block of cases. */
@SuppressWarnings("serial")
public final class BlockSolve {

  private final MeshTree tree;
  private final Shared<List<LoadCase>> cases;
  private final String name;

  public BlockSolve(MeshTree tree, List<LoadCase> cases, String name) {
    this.tree = tree;
    this.cases = new Shared<>(tree.spark(), new ArrayList<>(cases));
    this.name = name;
  }

  private CheckedPasses passes() {
    return new CheckedPasses(tree, cases, name);
  }

  private static SubtreeInput only(Iterator<LeafId> leaves) {
    return new SubtreeInput(Map.of(), SparkJobs.all(leaves));
  }

  /** Visits only the boxes that hold a source or a target, and checks nothing. */
  public SolvedBlock at(TargetPoints targets) {
    JavaRDD<SubtreeInput> inputs =
        targets.probes().map(LeafProbe::leaf).mapPartitions(leaves -> SparkJobs.one(only(leaves)));
    try (var passes = passes()) {
      JavaRDD<SubtreeSolution> field =
          passes.unchecked(inputs, new Reach(driven(), targets.subtrees()));
      return new SolvedBlock(tree, cases, field, SolveChecks.NONE, null, new Rounding(0, 0));
    }
  }

  /**
   * Solves on every leaf.
   *
   * @param tabulatedLoad for each subtree, a further load on each leaf; or null
   */
  public SolvedBlock everywhere(
      SolveChecks checks, @Nullable JavaRDD<Map<LeafId, Matrix>> tabulatedLoad) {
    JavaRDD<SubtreeInput> inputs =
        tabulatedLoad == null
            ? SparkJobs.indices(tree.spark(), tree.subtrees())
                .map(index -> new SubtreeInput(Map.of(), null))
            : tabulatedLoad.map(load -> new SubtreeInput(load, null));
    try (var passes = passes()) {
      return passes.everywhere(inputs, checks, tabulatedLoad == null ? driven() : null);
    }
  }

  /**
   * The same, as users want it: if constants solve the problem, the data must balance and each mean
   * is zero.
   */
  public SolvedBlock unique(
      SolveChecks checks, @Nullable JavaRDD<Map<LeafId, Matrix>> tabulatedLoad) {
    SolvedBlock pinned = everywhere(checks, tabulatedLoad);
    if (tree.discretization().pinnedLeaf() == null) {
      return pinned;
    }
    try (pinned;
        var passes = passes()) {
      ZeroMean.refuseImbalance(pinned);
      JavaRDD<SubtreeSolution> field = SparkJobs.keep(ZeroMean.of(pinned), "field");
      return new SolvedBlock(tree, cases, field, checks, passes.norms(field), pinned.rounding());
    }
  }

  private @Nullable BitSet driven() {

    List<? extends LeafId> leaves = tree.scheme().onlyDriven(cases.get());
    if (leaves == null) {
      return null;
    }
    BitSet subtrees = new BitSet();
    leaves.forEach(leaf -> subtrees.set(tree.leaves().get().subtreeOf(leaf)));
    return subtrees;
  }
}
