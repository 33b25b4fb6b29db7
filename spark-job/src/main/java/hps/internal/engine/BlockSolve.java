package hps.internal.engine;

import hps.internal.dense.Matrix;
import hps.internal.engine.SolvedBlock.Rounding;
import hps.internal.estimate.Checks;
import hps.internal.estimate.Correction;
import hps.internal.estimate.FirstSolve;
import hps.internal.estimate.Quality;
import hps.internal.estimate.SubtreeField;
import hps.internal.estimate.SubtreeSolve;
import hps.internal.leaf.Discretization;
import hps.internal.load.Excitation;
import hps.internal.load.Loading;
import hps.internal.mesh.Cell;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Solves a block of cases in one pair of passes, and checks them in another. */
@SuppressWarnings("serial")
final class BlockSolve {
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
  public record Input(List<Matrix> tabulatedLoad, @Nullable List<Cell> wanted)
      implements Serializable {}

  private record First(Shared<List<Excitation>> cases, Checks checks) implements Tree.Job<Input> {
    @Override
    public SubtreeSolve start(Discretization discretization, List<Cell> cells, Input input) {
      return new FirstSolve(
          new Loading(discretization, cells, cases.get(), input.tabulatedLoad), checks);
    }

    @Override
    public BitSet wanted(List<Cell> cells, Input input) {
      Set<Cell> wanted = new HashSet<>(input.wanted == null ? cells : input.wanted);
      BitSet bits = new BitSet();
      IntStream.range(0, cells.size())
          .filter(k -> wanted.contains(cells.get(k)))
          .forEach(bits::set);
      return bits;
    }
  }

  private final Tree tree;
  private final Shared<List<Excitation>> cases;
  private final String name;
  private final List<JavaRDD<?>> scratch = new ArrayList<>();

  BlockSolve(Tree tree, List<Excitation> cases, String name) {
    this.tree = tree;
    this.cases = new Shared<>(tree.spark(), new ArrayList<>(cases));
    this.name = name;
  }

  /** Visits only the boxes that hold a source or a target, and checks nothing. */
  SolvedBlock at(Targets targets) {
    JavaRDD<Input> inputs =
        targets
            .probes()
            .mapPartitions(
                probes -> {
                  List<Cell> wanted = new ArrayList<>();
                  probes.forEachRemaining(probe -> wanted.add(probe.cell()));
                  return Tasks.one(new Input(List.of(), wanted));
                });
    try {
      JavaRDD<SubtreeField> field =
          passes(
              inputs,
              new First(cases, Checks.NONE),
              1,
              new Tree.Reach(driven(), targets.subtrees()));
      Tasks.compute(tree.spark(), field, name);
      scratch.remove(field);
      return new SolvedBlock(tree, cases, field, Checks.NONE, null, new Rounding(0, 0));
    } finally {
      scratch.forEach(Tasks::forget);
    }
  }

  /**
   * Solves on every leaf.
   *
   * @param tabulatedLoad for each subtree, a further load on each leaf; or null
   */
  SolvedBlock everywhere(Checks checks, @Nullable JavaRDD<List<Matrix>> tabulatedLoad) {
    JavaRDD<Input> inputs =
        tabulatedLoad == null
            ? Tasks.indices(tree.spark(), tree.layout().subtrees())
                .map(index -> new Input(List.of(), null))
            : tabulatedLoad.map(load -> new Input(load, null));
    Discretization d = tree.layout().discretization();
    double tolerance = d.compression();
    // Compression's errors in a wave would drown its defects, so those wait for a first refinement.
    boolean sureToBeNoisy =
        d.isCompressed() && checks.columns() == 2 && d.scales().wavenumber() > 0;
    try {
      JavaRDD<SubtreeField> first =
          passes(
              inputs,
              new First(cases, sureToBeNoisy ? Checks.ROUNDING : checks),
              1,
              new Tree.Reach(tabulatedLoad == null ? driven() : null, null));
      Round round = sureToBeNoisy ? refined(inputs, first, checks) : checked(first, checks);
      double found = round.found;
      double settled = Math.max(SETTLED, tolerance / 100);
      for (int count = sureToBeNoisy ? 1 : 0;
          count < MOST_ROUNDS
              && round.left < round.last() / 2
              && (round.left > settled || (count == 0 && isNoisy(round.quality, tolerance)));
          count++) {
        round = refined(inputs, round.field, checks);
      }
      scratch.remove(round.field);
      return new SolvedBlock(
          tree,
          cases,
          round.field,
          checks,
          round.quality,
          new Rounding(found, Math.min(round.left, round.last())));
    } finally {
      scratch.forEach(Tasks::forget);
    }
  }

  /**
   * A checked field.
   *
   * @param found the relative rounding error that the round's first step removed
   * @param left what a further step would remove, by extrapolation
   */
  private record Round(JavaRDD<SubtreeField> field, Quality quality, double found, double left) {
    double last() {
      return quality.relative(quality.rounding());
    }
  }

  private Round checked(JavaRDD<SubtreeField> first, Checks checks) {
    JavaRDD<SubtreeField> field = checks.columns() == 0 ? first : corrected(first, checks);
    Quality quality = quality(field);
    double found = quality.relative(quality.rounding());
    double tolerance = tree.layout().discretization().compression();
    // Compression's errors are rough, and a step may shrink them less than it did the first one.
    double slowest = tolerance == 0 ? 0 : Math.min(0.25, tolerance * tree.tally().condition());
    return new Round(field, quality, found, found * Math.max(found, slowest));
  }

  /** Two steps of refinement, which show how fast it converges. */
  private Round refined(JavaRDD<Input> inputs, JavaRDD<SubtreeField> before, Checks checks) {
    JavaRDD<SubtreeField> once = refinedOnce(inputs, before, checks);
    Quality between = quality(once);
    JavaRDD<SubtreeField> field = corrected(once, checks);
    Quality quality = quality(field);
    double found = between.relative(between.rounding());
    double last = quality.relative(quality.rounding());
    return new Round(field, quality, found, last == 0 ? 0 : last * Math.min(1, last / found));
  }

  /**
   * Rough rounding errors leave defects of about their size; ones that a cavity magnified are
   * smooth.
   */
  private boolean isNoisy(Quality quality, double tolerance) {
    double rounding = quality.relative(quality.rounding());
    double local = quality.relative(quality.local());
    double floor =
        Math.max(
            NOISY, NOISY_PER_LEAF * (double) tree.layout().discretization().mesh().leafCount());
    return local > Math.max(floor, 10 * tolerance)
        && local < 10 * rounding
        && local > rounding / 200;
  }

  /** One step of refinement, after which the defects are measured anew if they are wanted. */
  private JavaRDD<SubtreeField> refinedOnce(
      JavaRDD<Input> inputs, JavaRDD<SubtreeField> field, Checks checks) {
    Shared<List<Excitation>> shared = cases;
    return passes(
        field.zipPartitions(
            inputs, (own, input) -> Tasks.one(new Tuple2<>(Tasks.only(own), Tasks.only(input)))),
        (discretization, cells, both) -> {
          Correction correction = new Correction(discretization, both._1(), Checks.ROUNDING);
          return checks.discretization()
              ? correction.measuringAgain(
                  new Loading(discretization, cells, shared.get(), both._2().tabulatedLoad()))
              : correction;
        },
        1,
        Tree.Reach.ALL);
  }

  private @Nullable BitSet driven() {
    Layout layout = tree.layout();
    List<Cell> leaves = Loading.onlyDriven(layout.discretization(), cases.get());
    if (leaves == null) {
      return null;
    }
    BitSet subtrees = new BitSet();
    leaves.forEach(leaf -> subtrees.set(layout.division().regionOf(leaf)));
    return subtrees;
  }

  private JavaRDD<SubtreeField> corrected(JavaRDD<SubtreeField> field, Checks checks) {
    return passes(
        field,
        (discretization, cells, own) -> new Correction(discretization, own, checks),
        checks.columns(),
        Tree.Reach.ALL);
  }

  private <S> JavaRDD<SubtreeField> passes(
      JavaRDD<S> inputs, Tree.Job<S> job, int columnsPerCase, Tree.Reach reach) {
    Tree.Passes passes = tree.solve(inputs, job, columnsPerCase * cases.get().size(), reach);
    scratch.addAll(passes.scratch());
    scratch.add(Tasks.keep(passes.field(), "field"));
    return passes.field();
  }

  private Quality quality(JavaRDD<SubtreeField> field) {
    Shared<Layout> layout = tree.shared();
    Shared<List<Excitation>> shared = cases;
    return Tasks.named(
        tree.spark(),
        name,
        () ->
            field
                .map(own -> Quality.of(SolvedBlock.loading(layout, shared, own), own))
                .reduce(Quality::with));
  }
}
