package hps.internal.runtime.tree;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * What a depth's elimination has found.
 *
 * @param rows for each merge, the pivot rows in their order
 * @param condition the largest of the merges' estimates
 */
public record LevelPivots(List<int[]> rows, double condition) implements Serializable {

  /** Whether the factors of two eliminations fit together. */
  public boolean matches(LevelPivots other) {
    return Arrays.deepEquals(rows.toArray(), other.rows.toArray());
  }
}
