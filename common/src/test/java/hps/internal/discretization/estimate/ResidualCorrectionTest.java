package hps.internal.discretization.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.discretization.leaf.LeafBuild;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.mesh.Cell;
import hps.internal.numerics.dense.Matrix;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResidualCorrectionTest {
  private static final int Q = 16;

  /** What a leaf misses of a step is a jump in the values, which no later step can see. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-7, 3e-11})
  void aStepOfRefinementIsSolvedToEightDigitsOnALeafThatIterates(double size) {
    Discretization d =
        Discretizations.onSquare(
            "{leaves: 3, order: 16}", "{c11: 1, c22: 1, c: -600 + 150*sin(12*x)*sin(11*y)}");
    Cell cell = new Cell(0, 1, 1);
    LeafFactors factors = (LeafFactors) new LeafBuild(d, cell).run().operators();
    assertFalse(factors.isLarge());
    LeafSolver leaf = new LeafSolver(d, cell, () -> factors);
    Matrix incoming = Matrix.of(4 * Q, 1, (k, j) -> Math.cos(k * k));
    Matrix exact = leaf.solve(LeafRightHandSide.NONE, incoming, LeafSolver.EXACT);
    double[] none = {};
    var piece =
        new LeafSolution(
            exact, 1, leaf.outgoing(exact, LeafRightHandSide.NONE), null, none, none, none);
    var step =
        new ResidualCorrection(
            d.partitioned(0),
            new SubtreeSolution(List.of(cell), List.of(piece)),
            SolveChecks.ROUNDING);
    step.solve(0, () -> factors, incoming.scaled(size));
    assertEquals(
        0,
        step.result().nodal(0).minus(exact.scaled(1 + size)).maxAbs(),
        (1e-8 * size + 1e-14) * exact.maxAbs());
  }
}
