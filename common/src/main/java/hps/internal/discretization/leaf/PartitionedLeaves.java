package hps.internal.discretization.leaf;

import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.input.model.Operator;
import java.util.List;

/** The leaves of a {@link DiscreteOperator}, divided into subtrees. */
public interface PartitionedLeaves extends LeafSet {
  DiscreteOperator discretization();

  /** The same leaves and subtrees for another operator. */
  PartitionedLeaves with(Operator other);

  int subtreeOf(LeafId leaf);

  /** A subtree's leaves, less those beyond absorbing sides. */
  List<? extends LeafId> inDomain(int subtree);

  /** Whether each leaf lies in the same subtree of some others of the same mesh. */
  boolean isDividedAs(PartitionedLeaves other);

  LeafSides sides(LeafId leaf);

  @Override
  default MapTraits maps() {
    return discretization().maps();
  }
}
