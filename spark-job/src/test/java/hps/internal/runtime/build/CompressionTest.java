package hps.internal.runtime.build;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.error.BadInputException;
import hps.error.NoSolutionException;
import hps.problem.Problem;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solver.compression}, from the problem to the field. */
class CompressionTest {
  /** Large enough, at a loose tolerance, for hierarchical maps to pass between tasks. */
  private static final Problem SMOOTH =
      Problem.parse(
          """
          define: {u: exp(x)*sin(3*y)}
          domain: {x: [0, 1], y: [0, 1]}
          mesh: {leaves: [48, 48], order: 8}
          equation: {c11: 1, c22: 1, c1: 2}
          load: 10*u
          boundary: {all: {dirichlet: u}}
          exact: u
          """);

  private static final double LOOSE = 1e-5;

  private static Solver build(Problem problem) {
    return Hps.on(TestSpark.context()).build(problem);
  }

  private static Problem with(Problem problem, double tolerance) {
    return problem.toBuilder().compression(tolerance).build();
  }

  private static Problem helmholtz(String squaredWavenumber, String right, String maps) {
    return Problem.parse(
        """
        define: {k: sqrt(%s), phase: k*(0.6*x + 0.8*y), u: sin(phase)}
        domain: {x: [0, 1], y: [0, 1]}
        mesh: {leaves: [8, 8], order: 12}
        equation: {c11: 1, c22: 1, c: -k^2}
        boundary: {xmax: %s, all: {dirichlet: u}}
        exact: u
        solver: {compression: 1e-6, maps: %s}
        """
            .formatted(squaredWavenumber, right, maps));
  }

  @Test
  void errorIsWithinTheToleranceAndTheEstimate() {
    try (Solver dense = build(SMOOTH);
        Solver compressed = build(with(SMOOTH, LOOSE));
        Solution u = compressed.solve()) {
      double error = u.error().orElseThrow();
      double estimate = u.errorEstimate().orElseThrow();
      assertTrue(error < estimate && estimate < 10 * LOOSE, error + " and " + estimate);
      assertTrue(error < LOOSE, "error " + error);
      assertTrue(compressed.operatorBytes() < dense.operatorBytes() / 2);
    }
  }

  @Test
  void errorIsWithinTheToleranceWithoutAnEstimate() {
    try (Solver solver = build(SMOOTH.toBuilder().compression(LOOSE).estimate(false).build());
        Solution u = solver.solve()) {
      assertTrue(u.error().orElseThrow() < LOOSE, "error " + u.error());
    }
  }

  @Test
  void surveysEstimateCoversTheirError() {
    Problem survey =
        Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: [12, 12], order: 14}
            equation: {c11: 1, c22: 1, c: -30}
            boundary: {all: {dirichlet: 0}}
            sources: {from: [0.13, 0.21], to: [0.87, 0.33], count: 24}
            """);
    try (Solver dense = build(survey);
        Solver compressed = build(with(survey, LOOSE));
        Solution exact = dense.solve();
        Solution u = compressed.solve()) {
      double[] expected = exact.valuesOnGrid(9, 9).re(5);
      double[] found = u.valuesOnGrid(9, 9).re(5);
      double error =
          IntStream.range(0, 81)
                  .mapToDouble(k -> Math.abs(found[k] - expected[k]))
                  .max()
                  .orElseThrow()
              / Arrays.stream(expected).map(Math::abs).max().orElseThrow();
      double estimate = u.errorEstimate().orElseThrow();
      assertTrue(error < 10 * LOOSE && error < 3 * estimate, error + " and " + estimate);
    }
  }

  @Test
  void storeGivesTheSameBitsAndRefusesAnotherTolerance(@TempDir Path store) {
    Hps hps = Hps.on(TestSpark.context());
    Problem problem = with(SMOOTH, LOOSE);
    try (Solver inMemory = build(problem);
        Solver stored = hps.build(problem, store.toString());
        Solution expected = inMemory.solve();
        Solution found = stored.solve()) {
      assertArrayEquals(expected.valuesOnGrid(9, 9).re(0), found.valuesOnGrid(9, 9).re(0));
      assertEquals(inMemory.operatorBytes(), stored.operatorBytes());
    }
    String message =
        assertThrows(BadInputException.class, () -> hps.build(SMOOTH, store.toString()))
            .getMessage();
    assertTrue(message.contains("solver.compression was 1.00e-05"), message);
  }

  @Test
  void resonantBoxFallsBackToImpedanceMaps() {
    // Near a Dirichlet eigenvalue of the left half and its quarters.
    Problem problem =
        helmholtz(
            "8*pi^2*(1 + 1e-9)", "{robin: {a: 1, b: 1, value: u + 0.6*k*cos(phase)}}", "auto");
    try (Solver solver = build(problem);
        Solution u = solver.solve()) {
      assertEquals("iti", solver.maps());
      assertTrue(u.error().orElseThrow() < 1e-9, "error " + u.error());
      assertTrue(u.warnings().toString().contains("solver.compression was not applied"));
    }
  }

  @Test
  void adaptedAndTiledBuildsTakeCompressedBoxes() {
    Problem problem = with(Waves.problem(8, 10), 1e-9);
    Problem adapted = problem.toBuilder().leaves(2, 2).tolerance(1e-8).build();
    for (Problem each : new Problem[] {adapted, Waves.tiled(problem, 3)}) {
      try (Solver solver = build(each)) {
        assertTrue(Waves.error(Waves.answer(solver)) < 1e-8);
      }
    }
  }

  @Test
  void singularProblemIsRefused() {
    for (String maps : new String[] {"auto", "dtn"}) {
      assertThrows(
          NoSolutionException.class, () -> build(helmholtz("2*pi^2", "{dirichlet: u}", maps)));
    }
  }
}
