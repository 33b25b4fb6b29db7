package hps.internal.discretization.adjoint;

import hps.internal.discretization.leaf.LeafRightHandSide;
import java.io.Serializable;

/** The cases that drive a leaf, ascending, and a column of data for each. */
@SuppressWarnings("ArrayRecordComponent")
public record DrivenLeaf(int[] cases, LeafRightHandSide data) implements Serializable {
  static final DrivenLeaf NONE = new DrivenLeaf(new int[0], LeafRightHandSide.NONE);
}
