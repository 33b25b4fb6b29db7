package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeCases.PosedLeaf;
import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Solves on each leaf that a downward pass reaches, and notes what a correction will need. */
public final class InitialSolve implements LeafSolves<SubtreeSolution> {
  private static final double[] NOT_MEASURED = {};

  private final SubtreeCases cases;
  private final SolveChecks checks;
  private final BitSet wanted = new BitSet();

  private final List<@Nullable LeafSolution> pieces;

  /** Solves on every leaf. */
  public InitialSolve(SubtreeCases cases, SolveChecks checks) {
    this.cases = cases;
    this.checks = checks;
    wanted.set(0, cases.leaves().size());
    pieces = new ArrayList<>(Collections.nCopies(cases.leaves().size(), null));
  }

  /** Solves on some of the leaves, or on all for null. */
  public InitialSolve(SubtreeCases cases, SolveChecks checks, @Nullable Collection<LeafId> only) {
    this(cases, checks);
    if (only != null) {
      Set<LeafId> some = new HashSet<>(only);
      for (int k = 0; k < cases.leaves().size(); k++) {
        wanted.set(k, some.contains(cases.leaves().get(k)));
      }
    }
  }

  @Override
  public BitSet loaded() {
    return cases.loaded();
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    PosedLeaf leaf = cases.on(index, operators);
    return leaf.solver().outgoingAlone(leaf.data().get(), cases.count(), LeafSolver.EXACT);
  }

  @Override
  public BitSet wanted() {
    return wanted;
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    PosedLeaf posed = cases.on(index, operators);
    FactoredLeaf leaf = posed.solver();
    LeafRightHandSide data = posed.data().get();
    Matrix nodal = leaf.solve(data, incoming, LeafSolver.EXACT);
    Matrix outgoing = checks.rounding() ? leaf.exactOutgoing(nodal, data) : null;
    double growth = leaf.factors().condition();
    LeafSolution piece =
        new LeafSolution(nodal, growth, outgoing, null, NOT_MEASURED, NOT_MEASURED, NOT_MEASURED);
    pieces.set(index, checks.discretization() ? posed.measured().apply(piece) : piece);
  }

  @Override
  public SubtreeSolution result() {
    return new SubtreeSolution(cases.leaves(), pieces);
  }
}
