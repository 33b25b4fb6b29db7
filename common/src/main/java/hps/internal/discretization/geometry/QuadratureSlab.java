package hps.internal.discretization.geometry;

import hps.internal.discretization.spectral.Quadrature;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes of a tensor rule between two indices of its last axis. A cube may give a leaf too many
 * nodes to evaluate at once.
 */
record QuadratureSlab(List<Quadrature> rules, int from, int to) {
  private static final int MOST_POINTS = 1 << 16;

  /** All of a rule, which in the plane is one slab. */
  static List<QuadratureSlab> of(List<Quadrature> rules) {
    int count = rules.get(rules.size() - 1).nodes().length;
    int thickness =
        rules.size() == 2
            ? count
            : Math.max(1, MOST_POINTS / rules.get(0).nodes().length / rules.get(1).nodes().length);
    List<QuadratureSlab> slabs = new ArrayList<>();
    for (int from = 0; from < count; from += thickness) {
      slabs.add(new QuadratureSlab(rules, from, Math.min(count, from + thickness)));
    }
    return slabs;
  }

  boolean isLast() {
    return to == rules.get(rules.size() - 1).nodes().length;
  }

  /** Its nodes along each axis. */
  List<double[]> grid() {
    List<double[]> grid = new ArrayList<>(rules.stream().map(Quadrature::nodes).toList());
    int last = grid.size() - 1;
    grid.set(last, Arrays.copyOfRange(grid.get(last), from, to));
    return grid;
  }

  /** The factors of its share of the projection. */
  List<Matrix> projection(int order) {
    List<Matrix> along =
        new ArrayList<>(rules.stream().map(rule -> rule.projection(order)).toList());
    int last = along.size() - 1;
    along.set(last, along.get(last).columnRange(from, to));
    return along;
  }
}
