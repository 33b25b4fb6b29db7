package hps.internal.discretization.field;

import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.shape.PointList;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some points in one leaf.
 *
 * @param leaf null for points outside the domain
 * @param indices each point's place in its list or lattice
 * @param positions the coordinates along each axis
 * @param reference the same in the leaf's reference coordinates
 * @param tensor whether those are the lines of a grid with x fastest, and not one for each point
 */
@SuppressWarnings("ArrayRecordComponent")
public record LeafProbe(
    @Nullable LeafId leaf,
    long[] indices,
    List<double[]> positions,
    List<double[]> reference,
    boolean tensor)
    implements Serializable {
  private static final int MOST_POINTS = 512;

  /** A point as the leaf that holds it and its reference coordinates there. */
  @SuppressWarnings("ArrayRecordComponent")
  public record LocatedPoint(LeafId leaf, double... reference) {}

  /**
   * Sorts points by leaf.
   *
   * @param locate gives null for a point outside the domain
   */
  public static List<LeafProbe> byLeaf(
      PointList points, IntToLongFunction index, IntFunction<@Nullable LocatedPoint> locate) {
    LocatedPoint[] places = new LocatedPoint[points.size()];
    Map<@Nullable LeafId, List<Integer>> byLeaf = new LinkedHashMap<>();
    for (int k = 0; k < places.length; k++) {
      places[k] = locate.apply(k);
      byLeaf
          .computeIfAbsent(places[k] == null ? null : places[k].leaf, c -> new ArrayList<>())
          .add(k);
    }
    List<LeafProbe> probes = new ArrayList<>();
    byLeaf.forEach(
        (leaf, all) -> {
          for (int from = 0; from < all.size(); from += MOST_POINTS) {
            List<Integer> some = all.subList(from, Math.min(all.size(), from + MOST_POINTS));
            probes.add(
                new LeafProbe(
                    leaf,
                    some.stream().mapToLong(index::applyAsLong).toArray(),
                    pick(some, points.dimension(), (k, axis) -> points.along(axis)[k]),
                    pick(
                        some,
                        points.dimension(),
                        (k, axis) -> leaf == null ? 0 : places[k].reference[axis]),
                    false));
          }
        });
    return probes;
  }

  private static List<double[]> pick(List<Integer> some, int dimension, Matrix.Entries coordinate) {
    return IntStream.range(0, dimension)
        .mapToObj(axis -> some.stream().mapToDouble(k -> coordinate.at(k, axis)).toArray())
        .toList();
  }

  /** Those of a reading: the value, and if asked a derivative for each axis. */
  public int components(boolean gradient) {
    return gradient ? 1 + positions.size() : 1;
  }

  /** The coordinates of its first point. */
  public double[] first() {
    return positions.stream().mapToDouble(along -> along[0]).toArray();
  }

  /** In the plane. */
  public @Nullable Cell cell() {
    return (Cell) leaf;
  }
}
