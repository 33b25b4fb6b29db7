package hps.internal.discretization.estimate;

import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafId;
import java.io.Serializable;

/**
 * A leaf, and the relative error that arises in it.
 *
 * @param axis the one along which alone the solution is not resolved, or -1
 */
public record MarkedLeaf(LeafId leaf, double indicator, int axis) implements Serializable {
  /** In the plane. */
  Cell cell() {
    return (Cell) leaf;
  }
}
