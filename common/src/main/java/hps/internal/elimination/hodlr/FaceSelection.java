package hps.internal.elimination.hodlr;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some faces of a matrix, and where they go in another.
 *
 * @param sources positions among the faces of the first
 * @param targets for each of them, its position in the second; ascending
 */
@SuppressWarnings("ArrayRecordComponent")
record FaceSelection(int[] sources, int[] targets) {

  /** These faces, one after another from the given position on. */
  static FaceSelection of(int[] sources, int firstTarget) {
    return new FaceSelection(
        sources, IntStream.range(firstTarget, firstTarget + sources.length).toArray());
  }

  boolean isEmpty() {
    return sources.length == 0;
  }

  /** Those within a range of sources, which are then counted from its start. */
  FaceSelection within(int from, int to) {
    int[] kept =
        IntStream.range(0, sources.length)
            .filter(k -> sources[k] >= from && sources[k] < to)
            .toArray();
    return new FaceSelection(
        Arrays.stream(kept).map(k -> sources[k] - from).toArray(),
        Arrays.stream(kept).map(k -> targets[k]).toArray());
  }
}
