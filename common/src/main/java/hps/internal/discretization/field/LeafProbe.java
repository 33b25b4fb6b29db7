package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.PointInLeaf;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.shape.PointList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some points in one leaf.
 *
 * @param cell null for points outside the domain
 * @param indices each point's place in its list or lattice
 */
@SuppressWarnings("ArrayRecordComponent")
public record LeafProbe(
    @Nullable Cell cell, long[] indices, double[] x, double[] y, double[] xi, double[] eta)
    implements Serializable {
  private static final int MOST_POINTS = 512;

  /** Sorts points by leaf. */
  public static List<LeafProbe> locate(Mesh mesh, PointList points, IntToLongFunction index) {
    PointList parameters = mesh.chart().parameters(points);
    PointInLeaf[] places = new PointInLeaf[points.size()];
    Map<@Nullable Cell, List<Integer>> byLeaf = new LinkedHashMap<>();
    for (int k = 0; k < places.length; k++) {
      places[k] = mesh.locate(parameters.x()[k], parameters.y()[k]);
      byLeaf
          .computeIfAbsent(places[k] == null ? null : places[k].cell(), c -> new ArrayList<>())
          .add(k);
    }
    List<LeafProbe> probes = new ArrayList<>();
    byLeaf.forEach(
        (cell, all) -> {
          for (int from = 0; from < all.size(); from += MOST_POINTS) {
            List<Integer> some = all.subList(from, Math.min(all.size(), from + MOST_POINTS));
            probes.add(
                new LeafProbe(
                    cell,
                    some.stream().mapToLong(index::applyAsLong).toArray(),
                    pick(some, k -> points.x()[k]),
                    pick(some, k -> points.y()[k]),
                    pick(some, k -> cell == null ? 0 : places[k].xi()),
                    pick(some, k -> cell == null ? 0 : places[k].eta())));
          }
        });
    return probes;
  }

  /** A tensor grid of reference coordinates on a leaf, with xi varying fastest. */
  static LeafProbe tensor(Cell leaf, ElementMap shape, double[] xi, double[] eta) {
    SamplePoints points = shape.positions(xi, eta);
    List<Integer> all = IntStream.range(0, xi.length * eta.length).boxed().toList();
    return new LeafProbe(
        leaf,
        new long[all.size()],
        pick(all, points::x),
        pick(all, points::y),
        pick(all, k -> xi[k % xi.length]),
        pick(all, k -> eta[k / xi.length]));
  }

  /** Its points, at which formulas take the leaf's side of each interface. */
  SamplePoints points(Mesh mesh) {
    return SamplePoints.scattered(x, y).on(mesh.shape(cell).branch());
  }

  private static double[] pick(List<Integer> some, IntToDoubleFunction value) {
    return some.stream().mapToDouble(value::applyAsDouble).toArray();
  }
}
