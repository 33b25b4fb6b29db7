package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Solves.Outcome;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Follows the advice that each kind of poor mesh gets. */
@Tag("slow")
class AdviceTest {
  private static final Pattern SETTING =
      Pattern.compile("(mesh\\.\\w+): (\\[(\\d+), (\\d+)]|[\\w-]+)");

  /** The problem with the first setting that a warning names. */
  private static Problem following(Problem poor, String warning) {
    Matcher setting = SETTING.matcher(warning);
    assertTrue(setting.find(), warning);
    ProblemBuilder next = poor.toBuilder();
    return (setting.group(3) != null
            ? next.leaves(Integer.parseInt(setting.group(3)), Integer.parseInt(setting.group(4)))
            : next.set(setting.group(1), warning.contains("leave out") ? null : setting.group(2)))
        .build();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      leaves: 2, order: 12                | helmholtz: {wavenumber: 40}  | exp(40*i*(0.6*x + 0.8*y))
      points_per_wavelength: 4, order: 6  | helmholtz: {wavenumber: 12}  | exp(12*i*(0.6*x + 0.8*y))
      leaves: 4, order: 10                | diffusion: 1                 | re((x + i*y)^0.9)
      leaves: 4, order: 10                | diffusion: 1e-3, c1: 1       | exp(1000*(x - 1))
      leaves: 4, order: 8, fit: false     | diffusion: 'if(x < 0.37, 1, 9)' | if(x < 0.37, 9, 1)*(x - 0.37)
      """)
  void theAdvisedMeshHasTheDigits(String mesh, String equation, String solution) {
    Problem poor =
        problem(
            SQUARE,
            "mesh: {" + mesh + "}, equation: {" + equation + "}, define: {u: '" + solution + "'}",
            DIRICHLET);
    String warning;
    try (Solver solver = build(poor)) {
      warning = solver.solve().warnings().get(0);
    }
    try (Solver solver = build(following(poor, warning))) {
      Solution u = solver.solve();
      assertEquals(List.of(), u.warnings(), warning);
      assertEquals(0, u.error().orElseThrow(), 1e-4);
    }
  }

  @Test
  void aBoundaryLayerGetsLinesAndFewUnknowns() {
    Outcome outcome =
        solve(
            SQUARE,
            "mesh: {tolerance: 1e-8}, equation: {diffusion: 1e-4, c1: 1}, load: 1, exact: x - exp(1e4*(x - 1))",
            "boundary: {all: {neumann: 0}, xmin: {dirichlet: 0}, xmax: {dirichlet: 0}}");
    assertAccurate(outcome, 1e-7);
    assertTrue(outcome.unknowns() < 50_000, outcome.toString());
  }

  @Test
  void aCoarseArrayIsNamedAsTheLimit() {
    double[][] samples = {{1, 9, 1, 5}, {7, 1, 8, 1}, {1, 6, 1, 9}, {8, 1, 7, 2}};
    Problem problem =
        problem(
                SQUARE,
                mesh(4, 12),
                "equation: {diffusion: 1}, load: 1, boundary: {all: {dirichlet: 0}}")
            .toBuilder()
            .diffusion(Field.sampled("rock", samples, 0, 0, 1.0 / 3, 1.0 / 3))
            .build();
    try (Solver solver = build(problem)) {
      assertTrue(
          solver.solve().warnings().get(0).contains("the sampling of rock limits"),
          solver.solve().warnings().toString());
    }
  }

  @Test
  void pointsFarFromACornerAreSaidToBeBetter() {
    try (Solver solver =
        build(
            SQUARE,
            mesh(4, 10),
            "equation: {diffusion: 1}, define: {u: re((x + i*y)^0.3)}, output: {points: [[0.6, 0.7]]}",
            DIRICHLET)) {
      Solution u = solver.solve();
      double exact = Math.pow(0.85, 0.15) * Math.cos(0.3 * Math.atan2(0.7, 0.6));
      double error = Math.abs(u.valuesAt(Points.of(0.6, 0.7)).re(0)[0] / exact - 1);
      double estimate = u.pointsErrorEstimate().orElseThrow();
      assertTrue(
          estimate > error / 10 && estimate < u.errorEstimate().orElseThrow() / 100,
          error + " and " + estimate);
      assertTrue(u.warnings().get(0).contains("at output.points, and"), u.warnings().toString());
    }
  }
}
