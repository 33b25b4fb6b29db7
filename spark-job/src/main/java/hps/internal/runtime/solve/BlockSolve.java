package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.MeshCases;
import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeCases;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.field.LeafProbe;
import hps.internal.discretization.leaf.MeanPin;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.SolvedBlock.Rounding;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree.Reach;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Solves and checks a block of cases in the plane. */
@SuppressWarnings("serial")
public final class BlockSolve {
  /**
   * What a subtree needs beside the cases.
   *
   * @param wanted null for all leaves
   */
  private record SubtreeInput(Map<Cell, Matrix> tabulatedLoad, @Nullable List<Cell> wanted)
      implements Serializable {}

  private record MeshSteps(Shared<MeshLeaves> leaves, Shared<List<LoadCase>> all)
      implements CheckedPasses.SubtreeSteps<SubtreeInput> {
    private LoadAssembler loads(List<? extends LeafId> ids, SubtreeInput input) {
      return new LoadAssembler(
          leaves.get().discretization(), MeshLeaves.cells(ids), all.get(), input.tabulatedLoad);
    }

    @Override
    public InitialSolve initial(List<LeafId> ids, SubtreeInput input, SolveChecks checks) {
      return new InitialSolve(loads(ids, input), checks, input.wanted);
    }

    @Override
    public ResidualCorrection correction(SubtreeSolution field, SolveChecks checks) {
      return new ResidualCorrection(leaves.get().discretization(), field, checks);
    }

    @Override
    public SubtreeCases cases(SubtreeSolution field, SubtreeInput input) {
      return new MeshCases(loads(field.leaves(), input));
    }

    @Override
    public ErrorNorms norms(SubtreeSolution field) {
      return ErrorNorms.of(SolvedBlock.loads(leaves, all, field), field);
    }
  }

  private final MeshTree tree;
  private final Shared<List<LoadCase>> cases;
  private final String name;

  public BlockSolve(MeshTree tree, List<LoadCase> cases, String name) {
    this.tree = tree;
    this.cases = new Shared<>(tree.spark(), new ArrayList<>(cases));
    this.name = name;
  }

  private CheckedPasses<SubtreeInput> passes() {
    return new CheckedPasses<>(
        tree.tree(),
        new MeshSteps(tree.leaves(), cases),
        cases.get().size(),
        tree.discretization().mesh().leafCount(),
        name);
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
      SolveChecks checks, @Nullable JavaRDD<Map<Cell, Matrix>> tabulatedLoad) {
    JavaRDD<SubtreeInput> inputs =
        tabulatedLoad == null
            ? SparkJobs.indices(tree.spark(), tree.subtrees())
                .map(index -> new SubtreeInput(Map.of(), null))
            : tabulatedLoad.map(load -> new SubtreeInput(load, null));
    try (var passes = passes()) {
      var solved =
          passes.everywhere(
              inputs,
              checks,
              tabulatedLoad == null ? driven() : null,
              tree.discretization().scales().wavenumber() > 0);
      return new SolvedBlock(
          tree, cases, solved.field(), checks, solved.norms(), solved.rounding());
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
    try (pinned;
        var passes = passes()) {
      ZeroMean.refuseImbalance(pinned);
      JavaRDD<SubtreeSolution> field = SparkJobs.keep(ZeroMean.of(pinned), "field");
      return new SolvedBlock(tree, cases, field, checks, passes.norms(field), pinned.rounding());
    }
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
}
