package hps.internal.discretization.field;

import hps.internal.discretization.geometry.Metric;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Quadrature;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.List;

/**
 * Integrates functions over leaves, by a rule that is exact for a product of two solutions on a
 * box.
 */
public final class Integration {
  private Integration() {}

  /**
   * A row with each case's integral over a subtree's part of the domain; none if it has no part.
   */
  public static List<Matrix> over(MeshLeaves leaves, int subtree, SubtreeFunction function) {
    int order = leaves.discretization().order() + 2;
    Quadrature rule = Gauss.rule(order);
    return leaves.inDomain(subtree).stream()
        .map(
            leaf -> {
              Metric metric =
                  leaves.discretization().mesh().shape(leaf).metric(rule.nodes(), rule.nodes());
              Matrix jacobian =
                  Pointwise.expanded(metric.byXi().cross(metric.byEta()), order * order);
              Matrix weights =
                  Matrix.of(
                      1,
                      order * order,
                      (i, k) ->
                          rule.weights()[k % order] * rule.weights()[k / order] * jacobian.abs(k));
              return weights.times(function.onGaussNodes(leaf, order));
            })
        .reduce(Matrix::plus)
        .stream()
        .toList();
  }
}
