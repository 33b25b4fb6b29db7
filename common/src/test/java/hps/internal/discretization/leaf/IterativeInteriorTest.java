package hps.internal.discretization.leaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.numerics.dense.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IterativeInteriorTest {
  private static final int Q = 16;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c11: 1 + x*y/5, c12: cos(x + y)/10, c22: 1 + x^2/5, c1: y, c2: x, c: -130*(1 + x/9)",
        "diffusion: 2 + sin(3*x*y), c: 1000",
        "c11: 1, c12: 0.6, c22: 1",
        // Too much for the iteration, which gives way to a factorization.
        "c11: exp(9*x), c22: exp(-9*y), c1: 4000*y"
      })
  void solvesAsTheFactorizationThatItStandsFor(String equation) {
    Discretization d = Discretizations.onSquare("{leaves: 1, order: 16}", "{" + equation + "}");
    LeafBuild build = new LeafBuild(d, new Cell(0, 0, 0));
    InteriorSolver dense = ((LeafFactors) build.run().operators()).interior();
    InteriorSolver iterative = ((LeafFactors) build.forOnePass()).interior();
    assertInstanceOf(IterativeInterior.class, iterative);
    for (int cases : new int[] {1, 2, 5}) {
      Matrix load = Matrix.of(Q * Q, cases, (i, j) -> 30 * Math.sin(i + j));
      Matrix sides = Matrix.of(4 * Q, 2 * cases, (i, j) -> Math.cos(0.2 * i * j)).joined();
      Matrix expected = dense.solve(load, sides, 0);
      assertEquals(
          0,
          iterative.solve(load, sides, LeafSolver.EXACT).minus(expected).maxAbs(),
          1e-11 * expected.maxAbs());
    }
  }
}
