package hps.internal.discretization.field;

import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.IntegralRequest;
import hps.internal.numerics.dense.Matrix;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Integrates functions over a subtree's leaves, or over their body of revolution. */
public final class Integration {
  private Integration() {}

  /**
   * A row with each case's integral over a subtree's part of the domain; none if it has no part.
   * The rule is exact for a product of two solutions on a box.
   */
  public static List<Matrix> over(
      LeafGeometry geometry, List<? extends LeafId> leaves, SubtreeFunction function) {
    int order = geometry.discretization().order() + 2;
    return leaves.stream()
        .map(
            leaf ->
                geometry
                    .rule(leaf, LeafGeometry.WHOLE_LEAF, geometry.gaussLines(order))
                    .weights()
                    .transposeTimes(function.projected(leaf, order)))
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
      LeafGeometry geometry,
      List<? extends LeafId> leaves,
      SubtreeFunction function) {
    IdentityHashMap<IntegralRequest, Integrand> integrands = new IdentityHashMap<>();
    requests.forEach(own -> integrands.computeIfAbsent(own, r -> geometry.integrand(r, complex)));
    List<IntegralSum> sums = Stream.generate(IntegralSum::new).limit(requests.size()).toList();
    int[] parts =
        requests.get(0).along() == null
            ? new int[] {LeafGeometry.WHOLE_LEAF}
            : IntStream.range(0, 2 * geometry.discretization().dimension()).toArray();
    for (LeafId leaf : leaves) {
      for (int part : parts) {
        IdentityHashMap<IntegralRequest, @Nullable Formula> here = new IdentityHashMap<>();
        integrands.forEach((request, integrand) -> here.put(request, integrand.on(leaf, part)));
        if (here.values().stream().anyMatch(Objects::nonNull)) {
          List<Formula> formulas =
              requests.stream()
                  .map(own -> Objects.requireNonNullElse(here.get(own), Formula.ZERO))
                  .toList();
          new LeafIntegral(geometry, function, leaf, part, formulas)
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
}
