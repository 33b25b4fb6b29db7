package hps.internal.discretization.estimate;

import hps.internal.discretization.mesh.Cell;
import java.io.Serializable;

/** A leaf, and the relative error that arises in it. */
public record MarkedLeaf(Cell leaf, double indicator) implements Serializable {}
