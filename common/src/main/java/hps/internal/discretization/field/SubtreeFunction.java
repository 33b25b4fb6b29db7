package hps.internal.discretization.field;

import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import java.util.List;

/** Some functions on the leaves of a subtree. Their values have a column for each case. */
public interface SubtreeFunction {

  /** On a leaf's Gauss nodes of any order. */
  Matrix onGaussNodes(LeafId leaf, int order);

  /**
   * The same, for a load or an integral. A term that samples would misjudge is projected onto the
   * nodes' polynomials.
   */
  default Matrix projected(LeafId leaf, int order) {
    return onGaussNodes(leaf, order);
  }

  /** The values at some points of a leaf, followed if asked by the derivative along each axis. */
  Matrix[] at(LeafProbe probe, boolean gradient);

  /** In space, the reference coordinates of the point sources in a leaf or near it. */
  default List<double[]> sources(LeafId leaf) {
    return List.of();
  }

  /** The function of one case alone. That of a single case stands for every case. */
  SubtreeFunction ofCase(int column);
}
