package hps.internal.elimination.tile;

import hps.error.NoSolutionException;
import java.util.Arrays;

/**
 * A lost tile is eliminated again. On a processor that rounds differently it may meet other pivots
 * than the surviving tiles did, and would then not fit them. So all that passes between tasks
 * carries a digest of the pivots that it was made with.
 */
final class PivotHistory {
  private PivotHistory() {}

  /** Of the first so many pivots. */
  static int digest(int[] pivots, int count) {
    return Arrays.hashCode(Arrays.copyOf(pivots, count));
  }

  static void check(int expected, int found) {
    if (expected != found) {
      throw new NoSolutionException(
          "part of a tiled merge was lost, and the executor that built it again rounds"
              + " differently from the others; run again with a store, or on processors of"
              + " one kind");
    }
  }
}
