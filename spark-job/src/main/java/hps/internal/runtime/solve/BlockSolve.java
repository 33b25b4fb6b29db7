package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.mesh.Cell;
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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Solves a block of cases in one pair of passes, and checks them in another. */
@SuppressWarnings("serial")
public final class BlockSolve {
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
  private record SubtreeInput(Map<Cell, Matrix> tabulatedLoad, @Nullable List<Cell> wanted)
      implements Serializable {}

  private final MeshTree tree;
  private final Shared<List<LoadCase>> cases;
  private final String name;
  private final List<JavaRDD<?>> scratch = new ArrayList<>();

  public BlockSolve(MeshTree tree, List<LoadCase> cases, String name) {
    this.tree = tree;
    this.cases = new Shared<>(tree.spark(), new ArrayList<>(cases));
    this.name = name;
  }

  private SubtreeJob<SubtreeInput, SubtreeSolution> initial(SolveChecks checks) {
    Shared<MeshLeaves> leaves = tree.leaves();
    Shared<List<LoadCase>> shared = cases;
    return (ids, input) ->
        new InitialSolve(
            new LoadAssembler(
                leaves.get().discretization(),
                MeshLeaves.cells(ids),
                shared.get(),
                input.tabulatedLoad),
            checks,
            input.wanted);
  }

  private static SubtreeInput only(Iterator<Cell> cells) {
    List<Cell> wanted = new ArrayList<>();
    cells.forEachRemaining(wanted::add);
    return new SubtreeInput(Map.of(), wanted);
  }

  /** Visits only the boxes that hold a source or a target, and checks nothing. */
  public SolvedBlock at(TargetPoints targets) {
    JavaRDD<SubtreeInput> inputs =
        targets.probes().map(LeafProbe::cell).mapPartitions(cells -> SparkJobs.one(only(cells)));
    try {
      JavaRDD<SubtreeSolution> field =
          passes(inputs, initial(SolveChecks.NONE), 1, new Reach(driven(), targets.subtrees()));
      SparkJobs.compute(tree.spark(), field, name);
      scratch.remove(field);
      return new SolvedBlock(tree, cases, field, SolveChecks.NONE, null, new Rounding(0, 0));
    } finally {
      scratch.forEach(SparkJobs::forget);
    }
  }

  /**
   * Solves on every leaf.
   *
   * @param tabulatedLoad for each subtree, a further load on each leaf; or null
   */
  public SolvedBlock everywhere(
      SolveChecks checks, @Nullable JavaRDD<Map<Cell, Matrix>> tabulatedLoad) {
    JavaRDD<SubtreeInput> inputs =
        tabulatedLoad == null
            ? SparkJobs.indices(tree.spark(), tree.subtrees())
                .map(index -> new SubtreeInput(Map.of(), null))
            : tabulatedLoad.map(load -> new SubtreeInput(load, null));
    Discretization d = tree.discretization();
    double tolerance = d.compression();
    // Compression's errors in a wave would drown its defects, so those wait for a first refinement.
    boolean sureToBeNoisy =
        d.isCompressed() && checks.columns() == 2 && d.scales().wavenumber() > 0;
    try {
      var job = initial(sureToBeNoisy ? SolveChecks.ROUNDING : checks);
      var first = passes(inputs, job, 1, new Reach(tabulatedLoad == null ? driven() : null, null));
      Round round = sureToBeNoisy ? refined(inputs, first, checks) : checked(first, checks);
      double found = round.found;
      double settled = Math.max(SETTLED, tolerance / 100);
      for (int count = sureToBeNoisy ? 1 : 0;
          count < MOST_ROUNDS
              && round.left < round.last() / 2
              && (round.left > settled || (count == 0 && isNoisy(round.norms, tolerance)));
          count++) {
        round = refined(inputs, round.field, checks);
      }
      scratch.remove(round.field);
      return new SolvedBlock(
          tree,
          cases,
          round.field,
          checks,
          round.norms,
          new Rounding(found, Math.min(round.left, round.last())));
    } finally {
      scratch.forEach(SparkJobs::forget);
    }
  }

  /**
   * The same, as users want it: if constants solve the problem, the data must balance and each mean
   * is zero.
   */
  public SolvedBlock unique(
      SolveChecks checks, @Nullable JavaRDD<Map<Cell, Matrix>> tabulatedLoad) {
    SolvedBlock pinned = everywhere(checks, tabulatedLoad);
    if (MeanPin.leafOf(tree.discretization()) == null) {
      return pinned;
    }
    try (pinned) {
      ZeroMean.refuseImbalance(pinned);
      JavaRDD<SubtreeSolution> field = SparkJobs.keep(ZeroMean.of(pinned), "field");
      return new SolvedBlock(tree, cases, field, checks, norms(field), pinned.rounding());
    }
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
    double tolerance = tree.discretization().compression();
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
  private boolean isNoisy(ErrorNorms norms, double tolerance) {
    double rounding = norms.relative(norms.rounding());
    double local = norms.relative(norms.local());
    double floor =
        Math.max(NOISY, NOISY_PER_LEAF * (double) tree.discretization().mesh().leafCount());
    return local > Math.max(floor, 10 * tolerance)
        && local < 10 * rounding
        && local > rounding / 200;
  }

  /** One step of refinement, after which the defects are measured anew if they are wanted. */
  private JavaRDD<SubtreeSolution> refinedOnce(
      JavaRDD<SubtreeInput> inputs, JavaRDD<SubtreeSolution> field, SolveChecks checks) {
    Shared<MeshLeaves> leaves = tree.leaves();
    Shared<List<LoadCase>> shared = cases;
    return passes(
        SparkJobs.zip(field, inputs, Tuple2::new),
        (ids, both) -> {
          Discretization discretization = leaves.get().discretization();
          var correction = new ResidualCorrection(discretization, both._1(), SolveChecks.ROUNDING);
          return checks.discretization()
              ? correction.measuringAgain(
                  new LoadAssembler(
                      discretization, both._1().cells(), shared.get(), both._2().tabulatedLoad()))
              : correction;
        },
        1,
        Reach.ALL);
  }

  private @Nullable BitSet driven() {

    List<Cell> leaves = LoadAssembler.onlyDriven(tree.discretization(), cases.get());
    if (leaves == null) {
      return null;
    }
    BitSet subtrees = new BitSet();
    leaves.forEach(leaf -> subtrees.set(tree.partition().regionOf(leaf)));
    return subtrees;
  }

  private JavaRDD<SubtreeSolution> corrected(JavaRDD<SubtreeSolution> field, SolveChecks checks) {
    Shared<MeshLeaves> leaves = tree.leaves();
    return passes(
        field,
        (ids, own) -> new ResidualCorrection(leaves.get().discretization(), own, checks),
        checks.columns(),
        Reach.ALL);
  }

  private <S> JavaRDD<SubtreeSolution> passes(
      JavaRDD<S> inputs, SubtreeJob<S, SubtreeSolution> job, int columnsPerCase, Reach reach) {
    Passes<SubtreeSolution> passes =
        tree.tree().solve(inputs, job, columnsPerCase * cases.get().size(), reach);
    scratch.addAll(passes.scratch());
    scratch.add(SparkJobs.keep(passes.results(), "field"));
    return passes.results();
  }

  private ErrorNorms norms(JavaRDD<SubtreeSolution> field) {
    Shared<MeshLeaves> leaves = tree.leaves();
    Shared<List<LoadCase>> shared = cases;
    var parts = field.map(own -> ErrorNorms.of(SolvedBlock.loads(leaves, shared, own), own));
    return SparkJobs.named(tree.spark(), name, () -> parts.reduce(ErrorNorms::with));
  }
}
