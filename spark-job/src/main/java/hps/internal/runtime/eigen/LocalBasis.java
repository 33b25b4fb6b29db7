package hps.internal.runtime.eigen;

import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreePasses;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PanelProducts;
import hps.internal.numerics.krylov.KrylovBasis;
import hps.internal.runtime.spark.SparkJobs;

/**
 * A Krylov basis on a tree of one subtree, in the task that holds it. Its steps cost no Spark job.
 */
final class LocalBasis implements KrylovBasis {
  private final PartitionedLeaves leaves;
  private final Subtree tree;
  private final int refinements;
  private KrylovBlocks blocks;

  LocalBasis(PartitionedLeaves leaves, Subtree tree, int refinements, KrylovBlocks start) {
    this.leaves = leaves;
    this.tree = tree;
    this.refinements = refinements;
    blocks = start;
  }

  @Override
  public Matrix products(boolean latestOnly) {
    return blocks.products(latestOnly);
  }

  @Override
  public void replaceLast(Matrix coefficients) {
    blocks = blocks.withLast(coefficients);
  }

  @Override
  public void compress(Matrix coefficients) {
    blocks = blocks.compressed(coefficients);
  }

  @Override
  public void extend() {

    SubtreeSolution solution =
        passes(blocks.solveForLast(leaves.discretization(), tree.leaves(), refinements));
    for (int k = 0; k < refinements; k++) {
      solution = passes(new ResidualCorrection(leaves, solution, SolveChecks.ROUNDING));
    }
    blocks = blocks.extended(solution);
  }

  private SubtreeSolution passes(LeafSolves<SubtreeSolution> solves) {
    SubtreePasses passes = new SubtreePasses(leaves, tree, solves, SparkJobs::stopIfCancelled);
    passes.down(Matrix.zeros(0, blocks.last().cols(), false), passes.up().inside());
    return solves.result();
  }

  /** Their nodal columns. */
  Matrix modes(KrylovResult result) {
    return PanelProducts.times(blocks.images(), result.modeCoefficients(blocks.moments(leaves)));
  }
}
