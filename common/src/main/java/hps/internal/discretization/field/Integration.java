package hps.internal.discretization.field;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.IntegralRequest;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Integrates functions over a subtree's leaves, in the plane or over the body of revolution. */
public final class Integration {
  private Integration() {}

  /**
   * A row with each case's integral over a subtree's part of the domain; none if it has no part.
   * The rule is exact for a product of two solutions on a box.
   */
  public static List<Matrix> over(MeshLeaves leaves, int subtree, SubtreeFunction function) {
    Discretization d = leaves.discretization();
    int order = d.order() + 2;
    double[] nodes = Gauss.rule(order).nodes();
    return leaves.inDomain(subtree).stream()
        .map(
            leaf -> {
              ElementMap shape = d.mesh().shape(leaf);
              return revolved(d, weights(shape, nodes, nodes), shape.positions(nodes, nodes))
                  .transposeTimes(function.onGaussNodes(leaf, order));
            })
        .reduce(Matrix::plus)
        .stream()
        .toList();
  }

  /**
   * Each case's {@link IntegralSum#packed packed} sum over a subtree, by adaptive quadrature.
   *
   * @param requests one for each case; all are over areas, or all along curves
   */
  public static double[][] of(
      List<IntegralRequest> requests,
      boolean complex,
      MeshLeaves leaves,
      int subtree,
      SubtreeFunction function) {
    Discretization d = leaves.discretization();
    IdentityHashMap<IntegralRequest, Integrand> integrands = new IdentityHashMap<>();
    requests.forEach(own -> integrands.computeIfAbsent(own, r -> new Integrand(d, r, complex)));
    List<IntegralSum> sums = Stream.generate(IntegralSum::new).limit(requests.size()).toList();
    List<@Nullable RectangleSide> parts =
        requests.get(0).along() == null ? Collections.singletonList(null) : RectangleSide.ALL;
    for (Cell leaf : leaves.inDomain(subtree)) {
      for (RectangleSide part : parts) {
        IdentityHashMap<IntegralRequest, @Nullable Formula> here = new IdentityHashMap<>();
        integrands.forEach((request, integrand) -> here.put(request, integrand.on(leaf, part)));
        if (here.values().stream().anyMatch(Objects::nonNull)) {
          List<Formula> formulas =
              requests.stream()
                  .map(own -> Objects.requireNonNullElse(here.get(own), Formula.ZERO))
                  .toList();
          new LeafIntegral(d, function, leaf, part, formulas)
              .addTo(
                  IntStream.range(0, sums.size())
                      .mapToObj(
                          k -> here.get(requests.get(k)) == null ? new IntegralSum() : sums.get(k))
                      .toList());
        }
      }
    }
    return sums.stream().map(IntegralSum::packed).toArray(double[][]::new);
  }

  /** The Gauss weights times the Jacobian, at as many nodes each way. */
  static Matrix weights(ElementMap shape, double[] xi, double[] eta) {
    int order = xi.length;
    double[] weights = Gauss.rule(order).weights();
    Matrix jacobian = Pointwise.expanded(shape.metric(xi, eta).determinant(), order * order);
    return Matrix.of(
        order * order, 1, (k, j) -> weights[k % order] * weights[k / order] * jacobian.abs(k));
  }

  /** Weights in the plane, times the circumference if the domain is a body of revolution. */
  static Matrix revolved(Discretization d, Matrix weights, SamplePoints sites) {
    return d.operator().domain().axisymmetric()
        ? Matrix.of(weights.rows(), 1, (k, j) -> 2 * Math.PI * sites.x(k) * weights.re(k))
        : weights;
  }
}
