package hps.internal.runtime.eigen;

import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PanelProducts;
import hps.internal.numerics.krylov.KrylovBasis;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * A Krylov basis of (A - shift w)^-1 w, kept beside the subtrees. Changes wait for the next inner
 * products, so that a step takes one pair of passes and few further jobs.
 */
@SuppressWarnings("serial")
final class DistributedBasis implements KrylovBasis, AutoCloseable {
  static final String NAME = "Finding eigenvalues";

  private final MeshTree tree;
  private final int block;
  private final int refinements;
  private final List<JavaRDD<?>> scratch = new ArrayList<>();
  private JavaRDD<KrylovBlocks> state;

  /** The state at the last inner products. */
  private JavaRDD<KrylovBlocks> measured;

  /** From blocks of so many columns. */
  DistributedBasis(MeshTree tree, JavaRDD<KrylovBlocks> start, int block, int refinements) {
    this.tree = tree;
    this.block = block;
    this.refinements = refinements;
    state = start;
    measured = start;
  }

  @Override
  public Matrix products(boolean latestOnly) {
    // Without its lineage, which would hold every step so far.
    state.rdd().localCheckpoint();
    measured = state;
    try {
      return sum(state.map(own -> own.products(latestOnly)));
    } finally {
      scratch.forEach(SparkJobs::forget);
      scratch.clear();
      scratch.add(state);
    }
  }

  /** In the subtrees' order, so that it is the same to the last bit in every run. */
  private Matrix sum(JavaRDD<Matrix> parts) {
    return SparkJobs.named(tree.spark(), NAME, parts::collect).stream()
        .reduce(Matrix::plus)
        .orElseThrow();
  }

  @Override
  public void replaceLast(Matrix coefficients) {
    state = state.map(own -> own.withLast(coefficients));
  }

  @Override
  public void compress(Matrix coefficients) {
    state = state.map(own -> own.compressed(coefficients));
  }

  @Override
  public void extend() {
    scratch.add(SparkJobs.keep(state, "Krylov basis"));
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    int steps = refinements;
    JavaRDD<SubtreeSolution> solution =
        passes(state, (ids, own) -> own.solveForLast(leaves.get().discretization(), ids, steps));
    for (int k = 0; k < refinements; k++) {
      scratch.add(SparkJobs.keep(solution, "field"));
      solution =
          passes(
              solution,
              (ids, own) -> new ResidualCorrection(leaves.get(), own, SolveChecks.ROUNDING));
    }
    state = SparkJobs.zip(state, solution, KrylovBlocks::extended);
  }

  private <S> JavaRDD<SubtreeSolution> passes(
      JavaRDD<S> inputs, MergeTree.SubtreeJob<S, SubtreeSolution> job) {
    var passes = tree.tree().solve(inputs, job, block, MergeTree.Reach.ALL);
    scratch.addAll(passes.scratch());
    return passes.results();
  }

  /** For each subtree, their nodal columns. */
  JavaRDD<Matrix> modes(KrylovResult result) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    // The last block plays no part, so its pending change need not be made.
    Matrix coefficients =
        result.modeCoefficients(sum(measured.map(own -> own.moments(leaves.get()))));
    JavaRDD<Matrix> modes = measured.map(own -> PanelProducts.times(own.images(), coefficients));
    modes.rdd().localCheckpoint();
    SparkJobs.compute(tree.spark(), modes, NAME);
    return modes;
  }

  @Override
  public void close() {
    scratch.forEach(SparkJobs::forget);
  }
}
