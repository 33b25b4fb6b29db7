package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A block of cases on one subtree, in the plane or in space, as a checked solve takes it. */
public interface SubtreeCases {
  /**
   * The cases on one leaf.
   *
   * @param measured gives a solution with its defect and its local error
   */
  record PosedLeaf(
      FactoredLeaf solver,
      Supplier<LeafRightHandSide> data,
      UnaryOperator<LeafSolution> measured) {}

  List<? extends LeafId> leaves();

  int count();

  /** The leaves that may have data. */
  BitSet loaded();

  PosedLeaf on(int index, Supplier<LeafOperators> operators);
}
