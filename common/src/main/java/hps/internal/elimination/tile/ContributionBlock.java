package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a box's map that goes into one block of its parent's front.
 *
 * @param rows with {@code columns}, the position of each face in that front
 */
@SuppressWarnings("ArrayRecordComponent")
public record ContributionBlock(int[] rows, int[] columns, Matrix entries) implements Serializable {
  /** Cuts up the map of the parent's first (0) or second (1) box. */
  public static Iterator<ContributionBlock> cut(Front parent, int box, Matrix map) {
    int[] positions = parent.positions(box);
    return pieces(parent, positions, positions, map, false).iterator();
  }

  /** The same for some blocks of that map, which the box's own front has left. */
  public static Iterator<ContributionBlock> cut(
      Front parent, int box, Front front, List<FrontBlock> blocks) {
    int[] positions = parent.positions(box);
    IntFunction<int[]> inParent = panel -> picked(positions, front.outerFacesIn(panel));
    return blocks.stream()
        .flatMap(
            own ->
                pieces(
                    parent,
                    inParent.apply(own.row()),
                    inParent.apply(own.column()),
                    own.entries(),
                    front.maps().symmetric() && own.row() != own.column()))
        .iterator();
  }

  /**
   * An iterator of this stream copies out one panel's blocks at a time.
   *
   * @param mirrored whether the entries stand for their transpose too
   */
  private static Stream<ContributionBlock> pieces(
      Front parent, int[] rows, int[] columns, Matrix map, boolean mirrored) {
    Map<Integer, int[]> down = byPanel(parent, rows);
    return byPanel(parent, columns).entrySet().stream()
        .flatMap(
            across -> {
              Stream.Builder<ContributionBlock> parts = Stream.builder();
              int[] columnsHere = picked(columns, across.getValue());
              down.forEach(
                  (panel, faces) -> {
                    boolean direct = parent.has(panel, across.getKey());
                    if (direct || mirrored) {
                      Matrix entries =
                          MatrixBlocks.gather(map, parent.faceSize(), faces, across.getValue());
                      if (direct) {
                        parts.add(new ContributionBlock(picked(rows, faces), columnsHere, entries));
                      }
                      if (mirrored && parent.has(across.getKey(), panel)) {
                        parts.add(
                            new ContributionBlock(
                                columnsHere, picked(rows, faces), entries.transposed()));
                      }
                    }
                  });
              return parts.build();
            });
  }

  /** The places in a list of positions, by the panel that has those. */
  private static Map<Integer, int[]> byPanel(Front front, int[] positions) {
    return IntStream.range(0, positions.length)
        .boxed()
        .collect(
            Collectors.groupingBy(
                face -> front.panelOf(positions[face]),
                Collectors.collectingAndThen(
                    Collectors.toList(),
                    faces -> faces.stream().mapToInt(face -> face).toArray())));
  }

  private static int[] picked(int[] values, int[] places) {
    return Arrays.stream(places).map(place -> values[place]).toArray();
  }

  public int tileIn(Front front) {
    return front.tiling().tileOf(front.panelOf(rows[0]), front.panelOf(columns[0]));
  }

  /** Whether it goes into D. */
  public boolean isOuterIn(Front front) {
    return !front.tiling().isInner(Math.min(front.panelOf(rows[0]), front.panelOf(columns[0])));
  }
}
