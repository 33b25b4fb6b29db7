package hps.internal.runtime.eigen;

import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * How the iteration at one shift ended.
 *
 * @param modes for each subtree; null, and never formed, if another attempt is due
 */
@SuppressWarnings("serial")
record ShiftAttempt(KrylovResult result, @Nullable JavaRDD<Matrix> modes) {
  /** Each time that DtN maps magnify rounding errors by this much, solves are refined once more. */
  private static final double CONDITION_PER_REFINEMENT = 3e4;

  /** With a few Spark jobs for each step. */
  static ShiftAttempt distributed(
      MeshTree tree, JavaRDD<KrylovBlocks> start, KrylovIteration iteration) {
    try (DistributedBasis basis =
        new DistributedBasis(tree, start, iteration.block(), refinements(tree))) {
      KrylovResult result = iteration.run(basis);
      return new ShiftAttempt(result, iteration.discards(result) ? null : basis.modes(result));
    }
  }

  /** On a tree of one subtree. */
  static ShiftAttempt inOneTask(
      MeshTree tree, JavaRDD<KrylovBlocks> start, KrylovIteration iteration) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    int refinements = refinements(tree);
    JavaRDD<Tuple2<KrylovResult, Matrix>> both =
        SparkJobs.zip(
            tree.tree().subtrees(),
            start,
            (subtree, blocks) -> {
              SparkJobs.useTaskCores();
              LocalBasis basis = new LocalBasis(leaves.get(), subtree, refinements, blocks);
              KrylovResult result = iteration.run(basis);
              return new Tuple2<>(result, iteration.discards(result) ? null : basis.modes(result));
            });
    SparkJobs.keep(both, "modes");
    try {
      KrylovResult result =
          SparkJobs.named(tree.spark(), DistributedBasis.NAME, both.map(Tuple2::_1)::first);
      if (iteration.discards(result)) {
        return new ShiftAttempt(result, null);
      }
      JavaRDD<Matrix> modes = both.map(Tuple2::_2);
      // Without its lineage, which would hold every coarser mesh.
      modes.rdd().localCheckpoint();
      SparkJobs.compute(tree.spark(), modes, DistributedBasis.NAME);
      return new ShiftAttempt(result, modes);
    } finally {
      SparkJobs.forget(both);
    }
  }

  private static int refinements(MeshTree tree) {
    return tree.discretization().kind() == MapKind.DTN
        ? (int) Math.min(2, Math.log(tree.condition()) / Math.log(CONDITION_PER_REFINEMENT))
        : 0;
  }
}
