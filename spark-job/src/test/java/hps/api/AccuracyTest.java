package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.IMPEDANCE;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.planeWave;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Solves.Outcome;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyTest {
  /** All six coefficients vary. */
  private static final String GENERAL =
      """
      define: {u: sin(4*x - 3*y), v: cos(4*x - 3*y)},
      domain: {x: [0, 2], y: [-1, 0.5]},
      equation: {c11: 2 + sin(x*y), c12: cos(x + y)/3, c22: 1 + x^2, c1: 5*y, c2: -exp(x), c: 3 + x*y},
      load: (16*(2 + sin(x*y)) - 8*cos(x + y) + 9*(1 + x^2) + 3 + x*y)*u + (20*y + 3*exp(x))*v""";

  @Test
  void errorFallsSpectrallyWithOrder() {
    double[] errors =
        IntStream.of(4, 6, 8, 10, 12)
            .mapToDouble(q -> solve(GENERAL, mesh("[3, 2]", q), DIRICHLET).error())
            .toArray();
    for (int k = 1; k < errors.length; k++) {
      assertTrue(errors[k] < errors[k - 1] / 40, Arrays.toString(errors));
    }
    assertTrue(errors[4] < 1e-10, Arrays.toString(errors));
  }

  @ParameterizedTest
  @CsvSource({"dtn, 1, 1, 30", "dtn, 7, 9, 12", "iti, 1, 1, 30", "iti, 7, 9, 12", "dtn, 1, 5, 22"})
  void conditionsMixOnAnyLeafCounts(String maps, int nx, int ny, int order) {
    String boundary =
        """
        boundary: {xmin: {neumann: -4*v}, ymin: {neumann: 3*v},
          xmax: {robin: {a: 2 + y, b: 3, value: (2 + y)*u + 12*v}},
          ymax: [{where: x < 2*floor(%d/2)/%d, neumann: -3*v}, {dirichlet: u}]}, exact: u"""
            .formatted(nx, nx);
    Outcome outcome =
        solve(GENERAL, mesh(List.of(nx, ny), order), boundary, "solver: {maps: " + maps + "}");
    assertEquals(0, outcome.error(), 1e-9);
    assertEquals(maps, outcome.maps());
  }

  @ParameterizedTest
  @CsvSource({"dtn, 0.99", "iti, -0.95"})
  void aStrongMixedTermIsStable(String maps, double c12) {
    String equation =
        "equation: {c11: 1, c22: 1, c12: %s}, load: (106 + 90*(%s))*u".formatted(c12, c12);
    assertEquals(
        0,
        solve(
                "define: {u: sin(9*x + 5*y)}",
                SQUARE,
                mesh(5, 20),
                equation,
                DIRICHLET,
                "solver: {maps: " + maps + "}")
            .error(),
        2e-11);
  }

  @Test
  void complexCoefficientsAreSolved() {
    String equation =
        "equation: {c11: 1 + i*x, c22: 2 - 0.5*i, c1: i*y, c: 3*i}, load: (4*(1 + i*x) - (2 - 0.5*i) - 2*y + 3*i)*u";
    assertEquals(
        0,
        solve("define: {u: exp(2*i*x + y)}", SQUARE, mesh(3, 12), equation, DIRICHLET).error(),
        1e-12);
  }

  @Test
  void convectionMayDominate() {
    String equation =
        "equation: {c11: 1, c22: 1, c1: 1e4*cos(y)}, load: 34*u + 5e4*cos(y)*cos(5*x)*cos(3*y)";
    assertEquals(
        0,
        solve("define: {u: sin(5*x)*cos(3*y)}", SQUARE, mesh(4, 16), equation, DIRICHLET).error(),
        1e-10);
  }

  @Test
  void fiftyWavelengthsInAVariableMediumKeepNineDigits() {
    String define = "define: {z: x + i*y, u: sin(250*re(z + 0.1*z^2))}";
    assertEquals(
        0,
        solve(
                define,
                SQUARE,
                mesh(28, 20),
                "equation: {helmholtz: {wavenumber: 250*abs(1 + 0.2*z)}}",
                DIRICHLET)
            .error(),
        1e-9);
  }

  @Test
  void aBumpScattersAsSeparationOfVariablesSays() {
    try (Solver solver =
        build(
            "define: {k: 40, b: -1.5*exp(-160*(x^2 + y^2))}, domain: {x: [-0.5, 1], y: [-0.5, 0.5]}",
            mesh("[12, 8]", 20),
            "equation: {helmholtz: {wavenumber: k*sqrt(1 - b), background: k, incident: exp(i*k*x)}}",
            "boundary: {all: absorbing}")) {
      Values u = solver.solve().valuesAt(Points.of(new double[][] {{0.5, 0}, {1, 0.5}}));
      assertArrayEquals(new double[] {-0.9879812147, -1.12205766384}, u.re(0), 1e-10);
      assertArrayEquals(new double[] {0.60600272819, 0.67393477248}, u.im(0), 1e-10);
    }
  }

  @Test
  void aGriddedMediumIsProjectedNotSampled() {
    // The samples alternate about -100, far too fast for any wave to feel more than their mean.
    double[][] c = new double[401][2];
    for (int k = 0; k < c.length; k++) {
      Arrays.fill(c[k], k % 2 == 0 ? -50 : -150);
    }
    Problem gridded =
        problem(planeWave(10), SQUARE, mesh(3, 12), IMPEDANCE).toBuilder()
            .set("equation", Map.of("c11", 1, "c22", 1, "c", Field.sampled(c, 0, 0, 1.0 / 400, 1)))
            .build();
    try (Solver solver = build(gridded)) {
      assertEquals(0, solver.solve().error().orElseThrow(), 1e-3);
    }
  }
}
