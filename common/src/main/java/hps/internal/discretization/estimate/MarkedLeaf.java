package hps.internal.discretization.estimate;

import hps.internal.discretization.mesh.Cell;
import java.io.Serializable;

/**
 * A leaf, and the relative error that arises in it.
 *
 * @param axis the one along which alone the solution is not resolved, or -1
 */
public record MarkedLeaf(Cell leaf, double indicator, int axis) implements Serializable {}
