package hps.internal.estimate;

import hps.internal.mesh.Cell;
import java.io.Serializable;

/** A leaf, and the relative error that arises in it. */
public record Marked(Cell leaf, double indicator) implements Serializable {}
