package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.SolvedBlock.Rounding;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree.Passes;
import hps.internal.runtime.tree.MergeTree.Reach;
import hps.internal.runtime.tree.MergeTree.SubtreeJob;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Solves a block of cases in one pair of passes, and refines them and estimates their error in
 * further ones. Closing it frees all but the results.
 */
@SuppressWarnings("serial")
final class CheckedPasses implements AutoCloseable {
  /** Refinement stops when the next step would change less than this. */
  private static final double SETTLED = 1e-15;

  /** Rounding errors this large may look like defects of the discretization. */
  static final double NOISY = 1e-11;

  /** Rounding grows with the mesh: below this for each leaf, measuring again would show as much. */
  private static final double NOISY_PER_LEAF = 4e-15;

  private static final int MOST_ROUNDS = 3;

  /**
   * What a subtree needs beside the cases.
   *
   * @param wanted null for all leaves
   */
  record SubtreeInput(Map<LeafId, Matrix> tabulatedLoad, @Nullable List<LeafId> wanted)
      implements Serializable {}

  /** The discretization's part in the passes through a subtree. */
  private record SubtreeSteps(
      Shared<? extends PartitionedLeaves> leaves, Shared<List<LoadCase>> all)
      implements Serializable {
    InitialSolve initial(List<LeafId> ids, SubtreeInput input, SolveChecks checks) {
      return new InitialSolve(cases(ids, input), checks, input.wanted);
    }

    ResidualCorrection correction(SubtreeSolution field, SolveChecks checks) {
      return new ResidualCorrection(leaves.get(), field, checks);
    }

    SubtreeCases cases(List<? extends LeafId> ids, SubtreeInput input) {
      return Scheme.of(leaves.get()).cases(ids, all.get(), input.tabulatedLoad);
    }

    ErrorNorms norms(SubtreeSolution field) {
      return Scheme.of(leaves.get()).norms(all.get(), field);
    }
  }

  private final MeshTree tree;
  private final SubtreeSteps steps;

  private final double tolerance;
  private final String name;
  private final List<JavaRDD<?>> scratch = new ArrayList<>();

  CheckedPasses(MeshTree tree, Shared<List<LoadCase>> cases, String name) {
    this.tree = tree;
    steps = new SubtreeSteps(tree.leaves(), cases);
    this.name = name;
    tolerance = tree.discretization().maps().compression();
  }

  /** Checks nothing, so it need not reach every leaf. */
  JavaRDD<SubtreeSolution> unchecked(JavaRDD<SubtreeInput> inputs, Reach reach) {
    JavaRDD<SubtreeSolution> field = initial(inputs, SolveChecks.NONE, reach);
    SparkJobs.compute(tree.spark(), field, name);
    scratch.remove(field);
    return field;
  }

  /**
   * Solves on every leaf.
   *
   * @param loaded the subtrees that have data, or null for all
   */
  SolvedBlock everywhere(
      JavaRDD<SubtreeInput> inputs, SolveChecks checks, @Nullable BitSet loaded) {
    // Compression's errors in a wave would drown its defects, so those wait for a first refinement.
    boolean sureToBeNoisy =
        tolerance > 0 && checks.columns() == 2 && tree.discretization().wavenumber() > 0;
    var first =
        initial(inputs, sureToBeNoisy ? SolveChecks.ROUNDING : checks, new Reach(loaded, null));
    Round round = sureToBeNoisy ? refined(inputs, first, checks) : checked(first, checks);
    double found = round.found;
    double settled = Math.max(SETTLED, tolerance / 100);
    for (int count = sureToBeNoisy ? 1 : 0;
        count < MOST_ROUNDS
            && round.left < round.last() / 2
            && (round.left > settled || (count == 0 && isNoisy(round.norms)));
        count++) {
      round = refined(inputs, round.field, checks);
    }
    scratch.remove(round.field);
    return new SolvedBlock(
        tree,
        steps.all,
        round.field,
        checks,
        round.norms,
        new Rounding(found, Math.min(round.left, round.last())));
  }

  /**
   * A checked field.
   *
   * @param found the relative rounding error that the round's first step removed
   * @param left what a further step would remove, by extrapolation
   */
  private record Round(
      JavaRDD<SubtreeSolution> field, ErrorNorms norms, double found, double left) {
    double last() {
      return norms.relative(norms.rounding());
    }
  }

  private Round checked(JavaRDD<SubtreeSolution> first, SolveChecks checks) {
    JavaRDD<SubtreeSolution> field = checks.columns() == 0 ? first : corrected(first, checks);
    ErrorNorms norms = norms(field);
    double found = norms.relative(norms.rounding());
    // Compression's errors are rough, and a step may shrink them less than it did the first one.
    double slowest = tolerance == 0 ? 0 : Math.min(0.25, tolerance * tree.condition());
    return new Round(field, norms, found, found * Math.max(found, slowest));
  }

  /** Two steps of refinement, which show how fast it converges. */
  private Round refined(
      JavaRDD<SubtreeInput> inputs, JavaRDD<SubtreeSolution> before, SolveChecks checks) {
    JavaRDD<SubtreeSolution> once = refinedOnce(inputs, before, checks);
    ErrorNorms between = norms(once);
    JavaRDD<SubtreeSolution> field = corrected(once, checks);
    ErrorNorms norms = norms(field);
    double found = between.relative(between.rounding());
    double last = norms.relative(norms.rounding());
    return new Round(field, norms, found, last == 0 ? 0 : last * Math.min(1, last / found));
  }

  /**
   * Rough rounding errors leave defects of about their size; ones that a cavity magnified are
   * smooth.
   */
  private boolean isNoisy(ErrorNorms norms) {
    double rounding = norms.relative(norms.rounding());
    double local = norms.relative(norms.local());
    double floor = Math.max(NOISY, NOISY_PER_LEAF * (double) tree.discretization().leafCount());
    return local > Math.max(floor, 10 * tolerance)
        && local < 10 * rounding
        && local > rounding / 200;
  }

  private JavaRDD<SubtreeSolution> initial(
      JavaRDD<SubtreeInput> inputs, SolveChecks checks, Reach reach) {
    SubtreeSteps shipped = steps;
    return passes(inputs, (ids, input) -> shipped.initial(ids, input, checks), 1, reach);
  }

  /** One step of refinement, after which the defects are measured anew if they are wanted. */
  private JavaRDD<SubtreeSolution> refinedOnce(
      JavaRDD<SubtreeInput> inputs, JavaRDD<SubtreeSolution> field, SolveChecks checks) {
    SubtreeSteps shipped = steps;
    return passes(
        SparkJobs.zip(field, inputs, Tuple2::new),
        (ids, both) -> {
          ResidualCorrection correction = shipped.correction(both._1(), SolveChecks.ROUNDING);
          return checks.discretization()
              ? correction.measuringAgain(shipped.cases(both._1().leaves(), both._2()))
              : correction;
        },
        1,
        Reach.ALL);
  }

  private JavaRDD<SubtreeSolution> corrected(JavaRDD<SubtreeSolution> field, SolveChecks checks) {
    SubtreeSteps shipped = steps;
    return passes(
        field, (ids, own) -> shipped.correction(own, checks), checks.columns(), Reach.ALL);
  }

  private <I> JavaRDD<SubtreeSolution> passes(
      JavaRDD<I> inputs, SubtreeJob<I, SubtreeSolution> job, int columnsPerCase, Reach reach) {
    Passes<SubtreeSolution> passes =
        tree.tree().solve(inputs, job, columnsPerCase * steps.all.get().size(), reach);
    scratch.addAll(passes.scratch());
    scratch.add(SparkJobs.keep(passes.results(), "field"));
    return passes.results();
  }

  ErrorNorms norms(JavaRDD<SubtreeSolution> field) {
    JavaRDD<ErrorNorms> parts = field.map(steps::norms);
    return SparkJobs.named(tree.spark(), name, () -> parts.reduce(ErrorNorms::with));
  }

  @Override
  public void close() {
    scratch.forEach(SparkJobs::forget);
  }
}
