package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Box;
import java.io.Serializable;

/**
 * A built box, numbered within its depth.
 *
 * @param mirrored whether its map is dense and symmetric to the last bit, so that half is shipped
 */
public record NumberedBox(int index, Box box, boolean mirrored) implements Serializable {}
