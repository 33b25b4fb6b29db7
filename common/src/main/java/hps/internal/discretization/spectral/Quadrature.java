package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** A quadrature rule on [-1, 1]. */
@SuppressWarnings("ArrayRecordComponent")
public record Quadrature(double[] nodes, double[] weights) {
  private static final int REMEMBERED = 256;

  /** The leaves of a row or a column share their rules. */
  @SuppressWarnings("serial")
  private static final ThreadLocal<Map<List<?>, Matrix>> PROJECTIONS =
      ThreadLocal.withInitial(
          () ->
              new LinkedHashMap<>(2 * REMEMBERED, 0.75f, true) {
                @Override
                protected boolean removeEldestEntry(Map.Entry<List<?>, Matrix> eldest) {
                  return size() > REMEMBERED;
                }
              });

  /**
   * A composite rule for a polynomial of degree below {@code order} times a function that is smooth
   * between the breaks, and there needs about {@code extra} points.
   */
  public static Quadrature composite(Iterable<Double> breaks, int order, int extra) {
    TreeSet<Double> ends = new TreeSet<>(List.of(1.0));
    for (double at : breaks) {
      if (Math.abs(at) < 1 - 1e-12) {
        ends.add(at);
      }
    }
    List<Double> nodes = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    double from = -1;
    for (double to : ends) {
      // A polynomial's zeros are evenly spread in angle, not in length.
      double angle = Math.acos(from) - Math.acos(to);
      Quadrature piece = Gauss.rule(Math.min(order, (int) Math.ceil(order * angle / 2)) + extra);
      for (int k = 0; k < piece.nodes.length; k++) {
        nodes.add(from + (to - from) * (piece.nodes[k] + 1) / 2);
        weights.add((to - from) * piece.weights[k] / 2);
      }
      from = to;
    }
    return new Quadrature(
        nodes.stream().mapToDouble(x -> x).toArray(),
        weights.stream().mapToDouble(x -> x).toArray());
  }

  /** A composite rule whose pieces shrink toward a singularity, down to the given length. */
  public static Quadrature graded(double centre, double finest, int order) {
    List<Double> breaks = new ArrayList<>(List.of(centre));
    for (double reach = finest; reach < 2; reach *= 3) {
      breaks.add(centre - reach);
      breaks.add(centre + reach);
    }
    return composite(breaks, order, 7);
  }

  /**
   * Takes values at this rule's nodes to their L2 projection, at {@code order} Gauss nodes. The
   * mass matrix comes from the same rule, so that a polynomial is returned to the last digit.
   */
  public Matrix projection(int order) {
    return PROJECTIONS
        .get()
        .computeIfAbsent(
            List.of(order, DoubleBuffer.wrap(nodes), DoubleBuffer.wrap(weights)),
            key -> project(order));
  }

  private Matrix project(int order) {
    Matrix cardinal = ReferenceLeaf.of(order).inner().at(nodes);
    Matrix weighted = Pointwise.times(cardinal, Matrix.column(weights)).transposed();
    return Lu.factor(weighted.times(cardinal)).solve(weighted);
  }
}
