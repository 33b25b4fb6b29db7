package hps.internal.hodlr;

import java.util.Arrays;

/** Some edges' rows of a matrix, and the same edges' columns, with {@code order} to an edge. */
@SuppressWarnings("ArrayRecordComponent")
public record Restriction(Hodlr matrix, int order, int[] edges) {

  int size() {
    return edges.length * order;
  }

  /** To a range of these edges. */
  Restriction range(int from, int to) {
    return new Restriction(matrix, order, Arrays.copyOfRange(edges, from, to));
  }

  /** To those in one half of a split matrix, as a restriction of that half. */
  Restriction half(Hodlr half, int firstEdge) {
    int end = firstEdge + half.size() / order;
    return new Restriction(
        half,
        order,
        Arrays.stream(edges)
            .filter(edge -> edge >= firstEdge && edge < end)
            .map(edge -> edge - firstEdge)
            .toArray());
  }

  /** The matrix in these rows and in another restriction's columns. */
  BlockSum against(Restriction columns) {
    return new BlockSum(order, edges.length, columns.edges.length)
        .add(matrix, edges, columns.edges, 0, 0);
  }
}
