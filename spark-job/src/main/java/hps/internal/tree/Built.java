package hps.internal.tree;

import hps.internal.leaf.Discretization;
import hps.internal.merge.Box;
import java.io.Serializable;

/**
 * A built box, numbered within its depth.
 *
 * @param mirrored whether its map is dense and symmetric to the last bit, so that half is shipped
 */
public record Built(int index, Box box, boolean mirrored) implements Serializable {
  static Built of(int index, Box box, Discretization discretization) {
    return new Built(index, box, discretization.hasMirroredMaps());
  }
}
