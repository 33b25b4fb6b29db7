package hps.internal.discretization.leaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.numerics.dense.Matrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeparableInteriorTest {
  private static final int Q = 14;

  private static LeafCoefficients pde(String c) {
    Discretization d =
        Discretizations.onSquare("{leaves: 1, order: 14}", "{c11: 1, c22: 1.5, c: '" + c + "'}");
    return LeafCoefficients.onLeaf(d.operator(), d.mesh().shape(new Cell(0, 0, 0)), Q);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0",
        "-90",
        "-400*(1 + x) + 30*y^3",
        "-90 + 5*i + 20*(x > 0.3)*x",
        "-98 + 0.3*x - 0.2*x*y",
        "-60 + 8*sin(3*x + y)",
        "-90 + i + (1 + i)*x*y"
      })
  void agreesWithAnLuFactorization(String c) {
    SeparableInterior fast = SeparableInterior.of(pde(c));
    DenseInterior dense = DenseInterior.factor(pde(c), Matrix.identity(Q + 2), null);
    for (int cases : new int[] {1, 3, 3, VariablePotential.FEW_CASES + 1}) {
      Matrix load = Matrix.of(Q * Q, cases, (i, j) -> Math.sin(i + j));
      Matrix sides = Matrix.of(4 * Q, 2 * cases, (i, j) -> Math.cos(0.2 * i * j)).joined();
      Matrix expected = dense.solve(load, sides, 0);
      assertEquals(
          0,
          fast.solve(load, sides, LeafSolver.EXACT).minus(expected).maxAbs(),
          1e-12 * expected.maxAbs());
    }

    Matrix derivatives =
        ReferenceLeaf.of(Q)
            .outwardDerivatives(LeafSolver.nodal(Q, dense.response(), Matrix.identity(4 * Q), 0));
    assertEquals(
        0, fast.respond().derivatives().minus(derivatives).maxAbs(), 1e-13 * derivatives.maxAbs());
  }

  @Test
  void declinesAMediumThatVariesStrongly() {
    assertNull(SeparableInterior.of(pde("-400*(1 + x*y)")));
  }
}
