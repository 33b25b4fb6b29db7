package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/** The entries of a front between two panels. */
public record FrontBlock(int row, int column, Matrix entries) implements Serializable {}
