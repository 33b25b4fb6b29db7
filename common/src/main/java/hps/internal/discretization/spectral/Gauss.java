package hps.internal.discretization.spectral;

import hps.internal.numerics.dense.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.numbers.core.DD;

/** Gauss-Legendre quadrature on [-1, 1], and the Legendre polynomials. */
public final class Gauss {
  private static final Map<Integer, Quadrature> RULES = new ConcurrentHashMap<>();

  private Gauss() {}

  public static Quadrature rule(int points) {
    return RULES.computeIfAbsent(points, Gauss::compute);
  }

  /** The weights of the tensor rule on some axes, as a column. */
  public static Matrix weights(int points, int axes) {
    return Kronecker.product(Collections.nCopies(axes, rule(points).weights()));
  }

  /** The values of the first {@code values.length} Legendre polynomials. */
  public static void legendre(double x, double[] values) {
    double previous = 0;
    double current = 1;
    for (int n = 0; n < values.length; n++) {
      values[n] = current;
      current = ((2 * n + 1) * x * current - n * previous) / (n + 1);
      previous = values[n];
    }
  }

  private static Quadrature compute(int n) {
    DD[] nodes = nodes(n);
    double[] weights = new double[n];
    for (int k = 0; k < n; k++) {
      DD slope = valueAndSlope(n, nodes[k])[1];
      weights[k] =
          DD.of(2)
              .divide(DD.ONE.subtract(nodes[k].square()).multiply(slope.square()))
              .doubleValue();
    }
    return new Quadrature(Arrays.stream(nodes).mapToDouble(DD::doubleValue).toArray(), weights);
  }

  /**
   * To twice double precision. The leaf relies on exact identities between the weights and the
   * derivatives, which matrices made from rounded nodes would miss by a hundred roundings.
   */
  static DD[] nodes(int n) {
    DD[] nodes = new DD[n];
    for (int k = 0; k < (n + 1) / 2; k++) {
      DD x = DD.of(2 * k + 1 == n ? 0 : -Math.cos(Math.PI * (k + 0.75) / (n + 0.5)));
      for (int step = 0; step < 6; step++) {
        DD[] p = valueAndSlope(n, x);
        x = x.subtract(p[0].divide(p[1]));
      }
      nodes[n - 1 - k] = x.negate();
      nodes[k] = x;
    }
    return nodes;
  }

  private static DD[] valueAndSlope(int n, DD x) {
    DD previous = DD.ZERO;
    DD current = DD.ONE;
    for (int m = 0; m < n; m++) {
      DD next =
          x.multiply(current).multiply(2 * m + 1).subtract(previous.multiply(m)).divide(m + 1.0);
      previous = current;
      current = next;
    }
    return new DD[] {
      current, x.multiply(current).subtract(previous).multiply(n).divide(x.square().subtract(1))
    };
  }
}
