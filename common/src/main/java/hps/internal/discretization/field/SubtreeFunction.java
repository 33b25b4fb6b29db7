package hps.internal.discretization.field;

import hps.internal.discretization.mesh.Cell;
import hps.internal.numerics.dense.Matrix;

/** Some functions on the leaves of a subtree. Their values have a column for each case. */
public interface SubtreeFunction {

  /** On a leaf's Gauss nodes of any order. */
  Matrix onGaussNodes(Cell leaf, int order);

  /** The values at some points of a leaf, followed by d/dx and d/dy if those are asked for. */
  Matrix[] at(LeafProbe probe, boolean gradient);

  /** The function of one case alone. That of a single case stands for every case. */
  SubtreeFunction ofCase(int column);
}
