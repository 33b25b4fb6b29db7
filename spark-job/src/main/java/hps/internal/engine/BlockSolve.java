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

/** Solves a block of cases in one pair of passes, and checks them in another. */
final class BlockSolve {
  /** One step of refinement squares the rounding error, so below this no second one is needed. */
  private static final double ONE_STEP_IS_ENOUGH = 1e-7;

  private static final int MOST_STEPS = 4;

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
      scratch.forEach(Tasks::release);
    }
  }

  /**
   * @param tabulatedLoad for each subtree, a further load on each leaf; or null
   */
  SolvedBlock everywhere(Checks checks, @Nullable JavaRDD<List<Matrix>> tabulatedLoad) {
    JavaRDD<Input> inputs =
        tabulatedLoad == null
            ? Tasks.indices(tree.spark(), tree.layout().subtrees())
                .map(index -> new Input(List.of(), null))
            : tabulatedLoad.map(load -> new Input(load, null));
    try {
      JavaRDD<SubtreeField> field =
          passes(
              inputs,
              new First(cases, checks),
              1,
              new Tree.Reach(tabulatedLoad == null ? driven() : null, null));
      field = checks.columns() == 0 ? field : corrected(field, checks);
      Quality quality = quality(field);
      double found = quality.relative(quality.rounding());
      double before = 1;
      double last = found;
      for (int step = 1;
          step < MOST_STEPS && last > ONE_STEP_IS_ENOUGH && last < before / 2;
          step++) {
        field = corrected(field, Checks.ROUNDING);
        quality = quality(field);
        before = last;
        last = quality.relative(quality.rounding());
      }
      scratch.remove(field);
      return new SolvedBlock(
          tree,
          cases,
          field,
          checks,
          quality,
          new Rounding(found, last * Math.min(1, last / before)));
    } finally {
      scratch.forEach(Tasks::release);
    }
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
