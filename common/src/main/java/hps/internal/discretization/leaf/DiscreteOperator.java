package hps.internal.discretization.leaf;

import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operator on a mesh in the plane or in space: all that is needed to build any leaf. */
public interface DiscreteOperator extends Serializable {
  Operator operator();

  int order();

  MapKind kind();

  /** The tolerance of the merges, or 0 if they are exact. */
  double compression();

  /** A typical one; zero if the solution does not oscillate. */
  double wavenumber();

  /** About the interfaces that the mesh does not follow. */
  List<String> warnings();

  /** With those in absorbing layers. */
  long leafCount();

  /** The smallest rectangle around the domain's x and y. */
  Rectangle extent();

  /** Whether real data can have a solution that is not real. */
  boolean isComplex();

  MapTraits maps();

  /** The leaf that has the {@link MeanPin}, or null if the operator needs none. */
  @Nullable LeafId pinnedLeaf();

  DiscreteOperator with(MapKind other);

  /** Another operator on the same mesh, with the same layers and impedances. */
  DiscreteOperator with(Operator other);

  DiscreteOperator withOrder(int other);

  DiscreteOperator withCompression(double tolerance);

  /** Its leaves in 2^depth subtrees. */
  PartitionedLeaves partitioned(int depth);

  /** The one way to the plane's own types. In space it refuses the feature by name. */
  Discretization inPlane(PlaneFeature wanted);

  default int dimension() {
    return operator().domain().dimension();
  }

  /** The Gauss nodes of one leaf. */
  default int leafUnknowns() {
    return (int) Math.pow(order(), dimension());
  }

  default long unknowns() {
    return leafCount() * leafUnknowns();
  }

  /** The numbers that hold one case's solution on a leaf. */
  default double nodalSize() {
    return Math.pow(order() + 2, dimension());
  }

  /** Impedance maps always stay dense. */
  default boolean isCompressed() {
    return compression() > 0 && kind() == MapKind.DTN;
  }

  default Equation.Medium medium() {
    return operator().equation().medium(wavenumber() > 0);
  }
}
