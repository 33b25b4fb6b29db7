package hps.internal.runtime.inversion;

import hps.internal.discretization.adjoint.AdjointSolve;
import hps.internal.discretization.adjoint.ForwardSolve;
import hps.internal.discretization.adjoint.PseudoHessian;
import hps.internal.discretization.adjoint.Readings;
import hps.internal.discretization.adjoint.SubtreeDrive;
import hps.internal.discretization.adjoint.SubtreeSurvey;
import hps.internal.discretization.adjoint.SubtreeTangent;
import hps.internal.discretization.adjoint.SubtreeWave;
import hps.internal.discretization.adjoint.SurveyBlock;
import hps.internal.discretization.adjoint.TangentSolve;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree.Passes;
import hps.internal.runtime.tree.MergeTree.Reach;
import hps.internal.runtime.tree.MergeTree.SubtreeJob;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * A block of cases that has been solved, with the passes of its derivative. Only data and vectors
 * of the model reach the driver. Data have a row for each point and a column for each case.
 */
@SuppressWarnings("serial")
final class LinearizedBlock implements AutoCloseable {
  /** What a pass does with the tangents of a subtree. */
  private interface TangentJob<R> extends Serializable {
    LeafSolves<R> start(SubtreeTangent tangents);
  }

  private final MeshTree tree;
  private final SurveyBlock survey;
  private final Shared<SurveyBlock> shared;
  private final JavaRDD<SubtreeWave> waves;
  private final Matrix data;

  LinearizedBlock(MeshTree tree, SurveyBlock survey) {
    this.tree = tree;
    this.survey = survey;
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    Shared<SurveyBlock> block = new Shared<>(tree.spark(), survey);
    shared = block;
    JavaRDD<SubtreeDrive> drives =
        SparkJobs.indices(tree.spark(), tree.subtrees())
            .map(index -> SubtreeDrive.of(on(leaves, leaves.get().inSubtree(index), block)));
    SparkJobs.keep(drives, "sources");
    Passes<SubtreeWave> passes =
        tree.tree()
            .solve(
                drives,
                (ids, drive) -> new ForwardSolve(on(leaves, ids, block), drive),
                survey.cases().size(),
                Reach.ALL);
    waves = SparkJobs.keep(passes.results(), "edge data");
    try {
      data = data(waves.map(SubtreeWave::readings), "Solving");
    } catch (Exception e) {
      SparkJobs.forget(waves);
      throw e;
    } finally {
      SparkJobs.forget(drives);
      passes.scratch().forEach(SparkJobs::forget);
    }
  }

  private static SubtreeSurvey on(
      Shared<? extends PartitionedLeaves> leaves,
      List<? extends LeafId> ids,
      Shared<SurveyBlock> block) {
    return new SubtreeSurvey(
        leaves.get().discretization(),
        ids,
        block.get(),
        (d, cases) -> Scheme.of(d).survey(ids, cases));
  }

  private Matrix data(JavaRDD<List<Readings>> readings, String name) {
    return survey.data(
        SparkJobs.collectLists(tree.spark(), readings, name).stream()
            .flatMap(List::stream)
            .toList());
  }

  Matrix data() {
    return data;
  }

  /** The data's change along a direction in the model. */
  Matrix jacobianTimes(double[] direction) {
    Passes<List<Readings>> passes =
        passes(direction, TangentSolve::new, survey.cases().size(), false);
    try {
      return data(passes.results(), "Applying the Jacobian");
    } finally {
      passes.scratch().forEach(SparkJobs::forget);
    }
  }

  /** The parts of the gradient of the real part of the sum of the data times a cotangent. */
  List<PagedVector> adjoint(Matrix cotangent) {
    Shared<Matrix> ofReadings = new Shared<>(tree.spark(), survey.ofReadings(cotangent));
    return collected(
        passes(
            new double[0],
            tangents -> new AdjointSolve(tangents, ofReadings.get()),
            survey.cases().size(),
            true),
        "Solving the adjoint");
  }

  /** The parts of the {@link PseudoHessian} of the grid on which a direction is 1. */
  List<PagedVector> pseudoHessian(double[] direction) {
    return collected(passes(direction, PseudoHessian::new, 1, false), "Finding the illumination");
  }

  private List<PagedVector> collected(Passes<PagedVector> passes, String name) {
    try {
      return SparkJobs.named(tree.spark(), name, passes.results()::collect);
    } finally {
      passes.scratch().forEach(SparkJobs::forget);
    }
  }

  private <R> Passes<R> passes(
      double[] direction, TangentJob<R> job, int columns, boolean transposed) {
    Shared<? extends PartitionedLeaves> leaves = tree.leaves();
    Shared<SurveyBlock> block = shared;
    Shared<double[]> along = direction.length == 0 ? null : new Shared<>(tree.spark(), direction);
    SubtreeJob<SubtreeWave, R> onSubtree =
        (ids, wave) ->
            job.start(
                new SubtreeTangent(
                    on(leaves, ids, block), wave, along == null ? new double[0] : along.get()));
    return tree.tree().solve(waves, onSubtree, columns, Reach.ALL, transposed);
  }

  @Override
  public void close() {
    SparkJobs.forget(waves);
  }
}
