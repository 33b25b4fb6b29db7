package hps.internal.discretization.spectral;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.numerics.dense.Matrix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceLeafTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 7, 20, 64})
  void gaussRuleIntegratesItsHighestEvenPower(int q) {
    Quadrature rule = Gauss.rule(q);
    double sum = 0;
    for (int k = 0; k < q; k++) {
      sum += rule.weights()[k] * Math.pow(rule.nodes()[k], 2 * q - 2);
    }
    assertEquals(2.0 / (2 * q - 1), sum, 1e-15);
  }

  @Test
  void lowModesHaveTheEigenvaluesOfAString() {
    for (int m = 1; m <= 5; m++) {
      assertEquals(
          1, LineEigenmodes.of(24).eigenvalues()[m - 1] / Math.pow(m * Math.PI / 2, 2), 1e-13);
    }
  }

  @Test
  void cornersFollowFromTheOtherNodes() {
    ReferenceLeaf leaf = ReferenceLeaf.of(9);
    double[] x = leaf.full().nodes();
    // Of the full degree in each variable, but not in both at once.
    Matrix u =
        Matrix.of(
            121,
            1,
            (k, c) ->
                Math.pow(x[k % 11], 10) * x[k / 11]
                    + Math.pow(x[k / 11], 9) * Math.pow(x[k % 11], 8));
    Matrix rebuilt =
        leaf.nodal(Kronecker.apply(leaf.inside(), leaf.inside(), u), leaf.sideValues(u));
    assertEquals(0, rebuilt.minus(u).maxAbs(), 1e-13);
  }

  @Test
  void projectionOfAStepHasItsLegendreCoefficients() {
    Quadrature rule = Quadrature.composite(List.of(0.0), 6, 3);
    Matrix step = Matrix.of(rule.nodes().length, 1, (k, j) -> Math.signum(rule.nodes()[k]));
    Matrix terms = ReferenceLeaf.of(6).inner().toLegendre().times(rule.projection(6).times(step));
    assertEquals(0, terms.minus(Matrix.column(0, 1.5, 0, -7.0 / 8, 0, 11.0 / 16)).maxAbs(), 1e-14);
  }
}
