package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.api.Solves.Outcome;
import hps.problem.Points;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps that shrink a side to a point. */
class CollapsedSideTest {
  private static final String DISC =
      "domain: {s: [0, 1], t: [0, 2*pi], map: {x: s*cos(t), y: s*sin(t)}}, mesh: {leaves: [2, 8], order: 16}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"{neumann: 0} | dtn", "{dirichlet: 7} | iti", "absorbing | auto"})
  void theCentreOfADiscTakesNoCondition(String centre, String maps) {
    try (Solver solver =
        build(
            DISC,
            "define: {u: sin(3*x + 4*y + 1)}, equation: {helmholtz: {wavenumber: 5}}, exact: u, solver: {maps: "
                + maps
                + "}",
            "boundary: {smin: " + centre + ", smax: {dirichlet: u}, all: periodic}")) {
      Solution u = solver.solve();
      assertEquals(0, u.error().orElseThrow(), 1e-9);
      assertEquals(List.of(), u.warnings());
      Points near = Points.fromArrays(new double[] {0, 1e-9, -1e-4}, new double[] {0, -2e-9, 3e-4});
      Values values = u.valuesAt(near, true);
      for (int k = 0; k < near.size(); k++) {
        assertEquals(Math.sin(3 * near.x(k) + 4 * near.y(k) + 1), values.re(0)[k], 1e-9);
        assertEquals(4 * Math.cos(3 * near.x(k) + 4 * near.y(k) + 1), values.dy().re(0)[k], 1e-6);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.01, -0.02", "-0.2, 0.1", "0.5, 0.3"})
  void aSourceMayLieAtTheCentreOrNearIt(double x, double y) {
    Outcome outcome =
        solve(
            DISC,
            "equation: {helmholtz: {wavenumber: 5}}, boundary: {smin: {neumann: 0}, smax: absorbing, all: periodic}",
            "sources: {points: [[%s, %s]]}, exact: 'i/4*hankel1(0, 5*hypot(x - (%1$s), y - (%2$s)))'"
                .formatted(x, y));
    assertEquals(0, outcome.error(), 1e-8);
    assertEquals(List.of(), outcome.warnings());
  }

  @Test
  void aTriangleIsASquareWithOneSideShrunk() {
    try (Solver solver =
        build(
            "domain: {s: [0, 1], t: [0, 1], map: {x: s*(1 - t), y: t}}",
            mesh(1, 12),
            "define: {u: exp(x)*cos(y)}, equation: {c11: 1, c22: 1}",
            DIRICHLET)) {
      assertEquals(0, solver.solve().error().orElseThrow(), 1e-10);
      assertEquals(2 + Math.sqrt(2), Arrays.stream(solver.impedanceMap(1).weights()).sum(), 1e-12);
    }
  }
}
