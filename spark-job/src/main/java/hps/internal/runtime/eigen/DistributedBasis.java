package hps.internal.runtime.eigen;

import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.ResidualCorrection;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.load.LoadCase;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Forcing;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PanelProducts;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.krylov.KrylovBasis;
import hps.internal.numerics.krylov.RitzPairs;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.MergeTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.apache.spark.api.java.JavaRDD;

/**
 * A Krylov basis of (A - shift w)^-1 w, kept beside the subtrees. Changes wait for the next inner
 * products, so that a step takes one pair of passes and few further jobs.
 */
@SuppressWarnings("serial")
final class DistributedBasis implements KrylovBasis, AutoCloseable {
  private static final String NAME = "Finding eigenvalues";

  /** Each time that DtN maps magnify rounding errors by this much, solves are refined once more. */
  private static final double CONDITION_PER_REFINEMENT = 3e4;

  private final MeshTree tree;
  private final int block;
  private final List<JavaRDD<?>> scratch = new ArrayList<>();
  private JavaRDD<KrylovBlocks> state;

  /** The state at the last inner products. */
  private JavaRDD<KrylovBlocks> measured;

  /** From blocks of so many columns. */
  DistributedBasis(MeshTree tree, JavaRDD<KrylovBlocks> start, int block) {
    this.tree = tree;
    this.block = block;
    state = start;
    measured = start;
  }

  @Override
  public Matrix products() {
    // Without its lineage, which would hold every step so far.
    state.rdd().localCheckpoint();
    measured = state;
    try {
      return sum(state.map(KrylovBlocks::products));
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
    Shared<MeshLeaves> leaves = tree.leaves();
    Discretization d = tree.discretization();
    int refinements =
        d.kind() == MapKind.DTN
            ? (int) Math.min(2, Math.log(tree.condition()) / Math.log(CONDITION_PER_REFINEMENT))
            : 0;
    SolveChecks checks = refinements > 0 ? SolveChecks.ROUNDING : SolveChecks.NONE;
    int columns = block;
    JavaRDD<SubtreeSolution> solution =
        passes(
            state,
            (ids, own) ->
                new InitialSolve(
                    loads(leaves.get().discretization(), ids, own, columns), checks, null));
    for (int k = 0; k < refinements; k++) {
      scratch.add(SparkJobs.keep(solution, "field"));
      solution =
          passes(
              solution,
              (ids, own) -> new ResidualCorrection(leaves.get().discretization(), own, checks));
    }
    state = SparkJobs.zip(state, solution, KrylovBlocks::extended);
  }

  private static LoadAssembler loads(
      Discretization d, List<LeafId> ids, KrylovBlocks own, int columns) {
    List<Formula> zeros = Collections.nCopies(d.operator().conditions().size(), Formula.ZERO);
    LoadCase homogeneous = new LoadCase(new Forcing(Formula.ZERO, zeros, null, null), List.of());
    return new LoadAssembler(
        d,
        MeshLeaves.cells(ids),
        Collections.nCopies(columns, homogeneous),
        own.space().loads(own.last()));
  }

  private <S> JavaRDD<SubtreeSolution> passes(
      JavaRDD<S> inputs, MergeTree.SubtreeJob<S, SubtreeSolution> job) {
    var passes = tree.tree().solve(inputs, job, block, MergeTree.Reach.ALL);
    scratch.addAll(passes.scratch());
    return passes.results();
  }

  /**
   * The nodal columns of the Ritz vectors' images, which satisfy the boundary conditions and are
   * nearer to the modes. Each has unit norm and a positive product with the phase's reference.
   */
  JavaRDD<Matrix> modes(RitzPairs pairs) {
    Shared<MeshLeaves> leaves = tree.leaves();
    // The last block plays no part, so its pending change need not be made.
    JavaRDD<KrylovBlocks> blocks = measured;
    Matrix moments =
        sum(blocks.map(
                own -> {
                  Matrix reference =
                      own.space().phaseReference(leaves.get().discretization().mesh());
                  return own.basis().stream()
                      .map(reference::transposeTimes)
                      .reduce(Matrix::beside)
                      .orElseThrow();
                }))
            .times(pairs.vectors());
    Matrix coefficients = pairs.vectors().columnRange(0, 0);
    for (int k = 0; k < moments.cols(); k++) {
      Complex value = pairs.values().get(k);
      Complex moment = Pointwise.at(moments, k).multiply(value);
      Complex phase = moment.abs() == 0 ? Complex.ONE : moment.conj().divide(moment.abs());
      Matrix factor =
          Pointwise.constant(phase.divide(Math.hypot(value.abs(), pairs.residuals()[k])));
      coefficients =
          Matrix.beside(
              coefficients, Pointwise.times(pairs.vectors().columnRange(k, k + 1), factor));
    }
    Matrix scaled = coefficients;
    JavaRDD<Matrix> modes = blocks.map(own -> PanelProducts.times(own.images(), scaled));
    modes.rdd().localCheckpoint();
    SparkJobs.compute(tree.spark(), modes, NAME);
    return modes;
  }

  @Override
  public void close() {
    scratch.forEach(SparkJobs::forget);
  }
}
