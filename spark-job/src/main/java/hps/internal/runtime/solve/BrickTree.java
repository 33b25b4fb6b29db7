package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.MeshAdvice;
import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.space.BrickCases;
import hps.internal.discretization.space.BrickField;
import hps.internal.discretization.space.BrickLeaves;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.solve.CheckedPasses.CheckedField;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.CachedBuild;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.TreeLayout;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** A tree that was built on a lattice in space, with that lattice. */
@SuppressWarnings("serial")
public record BrickTree(Shared<BrickLeaves> leaves, MergeTree tree) implements AutoCloseable {
  /** Some solved cases, which stay on the executors until this is closed. */
  public record SolvedBricks(JavaRDD<BrickField> field, AccuracyReport accuracy, JavaRDD<?> cached)
      implements AutoCloseable {
    @Override
    public void close() {
      SparkJobs.forget(cached);
    }
  }

  private record BrickSteps(Shared<BrickLeaves> leaves, Shared<List<LoadCase>> all)
      implements CheckedPasses.SubtreeSteps<Integer> {
    @Override
    public InitialSolve initial(List<LeafId> ids, Integer subtree, SolveChecks checks) {
      return new InitialSolve(
          new BrickCases(leaves.get().discretization(), ids, all.get()), checks);
    }

    @Override
    public ResidualCorrection correction(SubtreeSolution field, SolveChecks checks) {
      return new ResidualCorrection(
          leaves.get().discretization().kind(),
          index -> leaves.get().sides(field.leaves().get(index)),
          field,
          checks);
    }

    @Override
    public SubtreeCases cases(SubtreeSolution field, Integer subtree) {
      return new BrickCases(leaves.get().discretization(), field.leaves(), all.get());
    }

    @Override
    public ErrorNorms norms(SubtreeSolution field) {
      return read(field).norms();
    }

    BrickField read(SubtreeSolution field) {
      return new BrickField(leaves.get().discretization(), all.get(), field);
    }
  }

  public static BrickTree build(JavaSparkContext spark, SpaceDiscretization d, BuildPlan plan) {
    Shared<BrickLeaves> shared = new Shared<>(spark, new BrickLeaves(d, plan.depth()));
    return new BrickTree(shared, CachedBuild.tree(spark, new TreeLayout(shared, plan), null));
  }

  public SpaceDiscretization discretization() {
    return leaves.get().discretization();
  }

  /** Solves a block of cases on every leaf, and refuses a problem that shows itself singular. */
  public SolvedBricks solve(List<LoadCase> cases, SolverOptions options) {
    SpaceDiscretization d = discretization();
    SolveChecks checks = SolveChecks.of(options, d.kind(), tree.statistics().condition());
    var steps = new BrickSteps(leaves, new Shared<>(tree.spark(), new ArrayList<>(cases)));
    CheckedField solved;
    try (var passes = new CheckedPasses<>(tree, steps, cases.size(), d.leafCount(), "Solving")) {
      solved =
          passes.everywhere(
              SparkJobs.indices(tree.spark(), tree.layout().subtrees()),
              checks,
              null,
              d.wavenumber() > 0);
    }
    try {
      return new SolvedBricks(
          solved.field().map(steps::read), accuracy(solved, checks, cases), solved.field());
    } catch (Exception e) {
      SparkJobs.forget(solved.field());
      throw e;
    }
  }

  private AccuracyReport accuracy(CheckedField solved, SolveChecks checks, List<LoadCase> cases) {
    SingularProblem.refuseIfShown(solved.norms(), solved.rounding(), tree);
    Double error =
        cases.stream().anyMatch(own -> own.forcing().exact() != null)
            ? solved.norms().relativeError()
            : null;
    if (!checks.discretization()) {
      return new AccuracyReport(null, null, error, null, List.of());
    }
    var estimates =
        new MeshAdvice.Estimates(
            solved.rounding().estimate(solved.norms(), tree),
            solved.rounding().estimateAtPoints(solved.norms()));
    String advice =
        estimates
            + ": use more leaves or a higher order"
            + (discretization().axes().stream().anyMatch(axis -> axis.count() > axis.inside())
                ? ". Only the order makes an absorbing side better"
                : "");
    boolean poor =
        AccuracyReport.larger(estimates.overall(), estimates.atPoints()) > MeshAdvice.POOR;
    return new AccuracyReport(
        estimates.overall(), estimates.atPoints(), error, poor ? advice : null, List.of());
  }

  @Override
  public void close() {
    tree.close();
  }
}
