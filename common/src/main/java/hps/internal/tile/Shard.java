package hps.internal.tile;

import hps.internal.dense.Blocks;
import hps.internal.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a box's map that belong to one panel of its parent's front.
 *
 * @param box 0 or 1, for the first or the second of the two
 * @param positions where each edge's columns go in the front
 */
@SuppressWarnings("ArrayRecordComponent")
public record Shard(int box, int panel, int[] positions, Matrix columns) implements Serializable {

  /** Cuts up some columns of a map, one shard at a time; they start at the given edge. */
  public static Iterator<Shard> cut(Front parent, int box, int firstEdge, Matrix columns) {
    int q = parent.order();
    int[] positions = parent.positions(box);
    Map<Integer, List<Integer>> byPanel =
        IntStream.range(0, columns.cols() / q)
            .boxed()
            .collect(Collectors.groupingBy(edge -> parent.panelOf(positions[firstEdge + edge])));
    return byPanel.entrySet().stream()
        .map(
            entry -> {
              int[] edges = entry.getValue().stream().mapToInt(edge -> edge).toArray();
              Matrix byEdge = columns.reshaped(columns.rows() * q, columns.cols() / q);
              return new Shard(
                  box,
                  entry.getKey(),
                  Arrays.stream(edges).map(edge -> positions[firstEdge + edge]).toArray(),
                  Blocks.gatherColumns(byEdge, edges).reshaped(columns.rows(), edges.length * q));
            })
        .iterator();
  }
}
