package hps.internal.hodlr;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some edges of a matrix, and where they go in another.
 *
 * @param sources positions among the edges of the first
 * @param targets for each of them, its position in the second; ascending
 */
@SuppressWarnings("ArrayRecordComponent")
record Picks(int[] sources, int[] targets) {

  /** These edges, one after another from the given position on. */
  static Picks of(int[] sources, int firstTarget) {
    return new Picks(sources, IntStream.range(firstTarget, firstTarget + sources.length).toArray());
  }

  boolean isEmpty() {
    return sources.length == 0;
  }

  /** Those within a range of sources, which are then counted from its start. */
  Picks within(int from, int to) {
    int[] kept =
        IntStream.range(0, sources.length)
            .filter(k -> sources[k] >= from && sources[k] < to)
            .toArray();
    return new Picks(
        Arrays.stream(kept).map(k -> sources[k] - from).toArray(),
        Arrays.stream(kept).map(k -> targets[k]).toArray());
  }
}
