package hps.internal.runtime.tree;

import java.io.Serializable;

/** Something of one tile of a merge, or of one lane or strip of it. */
public record OfTile<T>(int box, int tile, T value) implements Serializable {
  <U> OfTile<U> with(U other) {
    return new OfTile<>(box, tile, other);
  }
}
