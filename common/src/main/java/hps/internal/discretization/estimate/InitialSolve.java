package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.load.LoadAssembler;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Solves on each leaf that a downward pass reaches, and notes what a correction will need. */
public final class InitialSolve implements LeafSolves<SubtreeSolution> {
  private static final double[] NOT_MEASURED = {};

  private final LoadAssembler loads;
  private final SolveChecks checks;
  private final BitSet wanted = new BitSet();
  private final ResidualEstimator meter;
  private final List<@Nullable LeafSolution> pieces;

  /** Solves on some of the leaves, or on all for null. */
  public InitialSolve(LoadAssembler loads, SolveChecks checks, @Nullable List<Cell> only) {
    (only == null ? loads.cells() : only).forEach(cell -> wanted.set(loads.indexOf(cell)));
    this.loads = loads;
    this.checks = checks;
    meter = new ResidualEstimator(loads);
    pieces = new ArrayList<>(Collections.nCopies(loads.cells().size(), null));
  }

  @Override
  public BitSet loaded() {
    return loads.loaded();
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    var leaf = new LeafSolver(loads.discretization(), loads.cells().get(index), operators);
    return leaf.outgoingAlone(
        loads.on(index, leaf.boundary()), loads.cases().size(), LeafSolver.EXACT);
  }

  @Override
  public BitSet wanted() {
    return wanted;
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    var leaf = new LeafSolver(loads.discretization(), loads.cells().get(index), operators);
    LeafRightHandSide data = loads.on(index, leaf.boundary());
    Matrix nodal = leaf.solve(data, incoming, LeafSolver.EXACT);
    Matrix outgoing = checks.rounding() ? leaf.exactOutgoing(nodal, data) : null;
    double growth = leaf.factors().condition();
    LeafSolution piece =
        new LeafSolution(nodal, growth, outgoing, null, NOT_MEASURED, NOT_MEASURED, NOT_MEASURED);
    pieces.set(index, checks.discretization() ? meter.measured(index, leaf, piece) : piece);
  }

  @Override
  public SubtreeSolution result() {
    return new SubtreeSolution(loads.cells(), pieces);
  }
}
