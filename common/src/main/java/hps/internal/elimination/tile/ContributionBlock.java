package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a box's map that goes into one panel of one tile of its parent's front.
 *
 * @param rows with {@code columns}, the position of each face in that front
 */
@SuppressWarnings("ArrayRecordComponent")
public record ContributionBlock(int[] rows, int[] columns, Matrix entries) implements Serializable {

  /** Cuts up the map of the parent's first (0) or second (1) box. */
  public static Iterator<ContributionBlock> cut(Front parent, int box, Matrix map) {
    int[] positions = parent.positions(box);
    return cut(parent, positions, positions, map).iterator();
  }

  /** The same for a tile's part of that map, after the last step of its own front. */
  public static Iterator<ContributionBlock> cut(
      Front parent, int box, Front front, FrontTile tile) {
    int faceSize = front.faceSize();
    int[] positions = parent.positions(box);
    int[] rows = new int[tile.rows().length / faceSize];
    Arrays.setAll(rows, k -> positions[(tile.rows()[k * faceSize] - front.innerSize()) / faceSize]);
    int[] panels = front.panelsOf(tile.gridColumn(), front.tiling().steps());
    return IntStream.range(0, panels.length)
        .boxed()
        .flatMap(
            k -> {
              int first = (front.start(panels[k]) - front.innerSize()) / faceSize;
              int[] columns =
                  Arrays.copyOfRange(positions, first, first + front.width(panels[k]) / faceSize);
              return cut(parent, rows, columns, tile.panels().get(k));
            })
        .iterator();
  }

  /** An iterator of this stream copies out one panel's blocks at a time. */
  private static Stream<ContributionBlock> cut(
      Front parent, int[] rows, int[] columns, Matrix map) {
    List<int[]> byGridRow = groups(rows, parent::gridRowOf);
    return groups(columns, parent::panelOf).stream()
        .flatMap(
            across ->
                byGridRow.stream()
                    .map(
                        down ->
                            new ContributionBlock(
                                Arrays.stream(down).map(face -> rows[face]).toArray(),
                                Arrays.stream(across).map(face -> columns[face]).toArray(),
                                MatrixBlocks.gather(map, parent.faceSize(), down, across))));
  }

  /** The places in a list of positions, grouped by a key of the position. */
  private static List<int[]> groups(int[] positions, IntUnaryOperator key) {
    return IntStream.range(0, positions.length)
        .boxed()
        .collect(Collectors.groupingBy(face -> key.applyAsInt(positions[face])))
        .values()
        .stream()
        .map(faces -> faces.stream().mapToInt(face -> face).toArray())
        .toList();
  }

  public int tileIn(Front front) {
    return front.tiling().tile(front.gridRowOf(rows[0]), front.gridColumnOf(columns[0]));
  }
}
