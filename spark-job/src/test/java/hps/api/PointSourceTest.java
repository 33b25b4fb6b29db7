package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.build;
import static hps.api.Solves.distance;
import static hps.api.Solves.mesh;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.numerics.special.Bessel;
import hps.problem.Points;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PointSourceTest {
  private static String wave(String x, String y) {
    return "i/4*hankel1(0, k*hypot(x - (" + x + "), y - (" + y + ")))";
  }

  private static double error(String k, String x, String y, String images, String... rest) {
    return solve(
            "define: {k: "
                + k
                + ", u: '"
                + wave(x, y)
                + images
                + "'}, equation: {helmholtz: {wavenumber: k}}",
            "sources: {points: [[" + x + ", " + y + "]]}, exact: u",
            String.join(", ", rest))
        .error();
  }

  @ParameterizedTest
  @CsvSource({
    "40, 0.31, 0.43, 5, 20, dtn",
    "7, 0.5, 0.5, 1, 20, dtn",
    "7, 0.5, 0.5, 3, 15, dtn",
    "40, 0.4, 0.43, 5, 20, dtn",
    "40, 0.4, 0.6, 5, 20, iti",
    "40, 0, 1, 5, 20, dtn",
    "0.01, 0.3, 0.4, 3, 20, dtn",
    "40 + 4*i, 0.3, 0.01, 5, 20, dtn",
    "15, 0.3, 0.04, 6, 12, dtn"
  })
  void radiatesAsInFreeSpaceWhereverItLies(
      String k, String x, String y, int leaves, int order, String maps) {
    assertEquals(
        0,
        error(
            k,
            x,
            y,
            "",
            SQUARE,
            mesh(leaves, order),
            "boundary: {all: absorbing}, solver: {maps: " + maps + "}"),
        1e-9);
  }

  @Test
  void absorbingSidesDoNotReflectAtGrazingIncidence() {
    assertEquals(
        0,
        error(
            "100",
            "0.05",
            "0.02",
            "",
            "domain: {x: [0, 6], y: [0, 0.1]}",
            mesh("[60, 1]", 20),
            "boundary: {all: absorbing}"),
        1e-10);
  }

  @ParameterizedTest
  @CsvSource({"dirichlet, -, 0.2", "dirichlet, -, 0.001", "neumann, +, 0.01", "neumann, +, 0"})
  void hasAnImageInAWall(String kind, String sign, String y) {
    String boundary = "boundary: {all: absorbing, ymin: {" + kind + ": 0}}";
    assertEquals(
        0,
        error("30", "0.3", y, sign + wave("0.3", "-" + y), SQUARE, mesh(4, 20), boundary),
        1e-10);
  }

  @Test
  void hasThreeImagesInACorner() {
    String images =
        "+" + wave("0.02", "-0.03") + "-" + wave("-0.02", "0.03") + "-" + wave("-0.02", "-0.03");
    String boundary = "boundary: {all: absorbing, ymin: {neumann: 0}, xmin: {dirichlet: 0}}";
    assertEquals(0, error("30", "0.02", "0.03", images, SQUARE, mesh(4, 20), boundary), 1e-10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {c11: 1, c22: 1}                          | -log(r)/(2*pi)                                     | 1e-11
          {c11: 2, c12: 0.5, c22: 1}                | -log(X^2 - X*Y + 2*Y^2)/(4*pi*sqrt(1.75))          | 1e-11
          {c11: 1, c22: 1, c1: 10}                  | re(exp(5*X)*i/4*hankel1(0, 5*i*r))                 | 1e-11
          {diffusion: exp(2*x)}                     | re(exp(-x - 0.31)*i/4*hankel1(0, i*r))             | 1e-11
          {diffusion: "if(x < 0.5, 1, 3)"}          | (if(x < 0.5, log(hypot(x - 0.69, Y)), log(r)) - 2*log(r))/(4*pi) | 1e-10
          {helmholtz: {wavenumber: 20*abs(1 + 0.4*z)}} | i/4*hankel1(0, 20*r*abs(1 + 0.2*(z + 0.31 + 0.43*i))) | 1e-6
          """)
  void givesTheGreensFunctionOfAnyOperator(String equation, String green, double tolerance) {
    String define =
        "define: {X: x - 0.31, Y: y - 0.43, z: x + i*y, r: 'hypot(X, Y)', u: '" + green + "'}";
    assertEquals(
        0,
        solve(
                define,
                SQUARE,
                mesh(6, 20),
                "equation: " + equation,
                "sources: {points: [[0.31, 0.43]]}",
                DIRICHLET)
            .error(),
        tolerance);
  }

  @Test
  void reachesAcrossAPeriodicSide() {
    String define = "define: {u: -log(cosh(2*pi*(y - 0.43)) - cos(2*pi*(x - 0.02)))/(4*pi)}";
    String boundary = "boundary: {all: {dirichlet: u}, xmin: periodic, xmax: periodic}, exact: u";
    assertEquals(
        0,
        solve(
                define,
                SQUARE,
                mesh(4, 20),
                "equation: {c11: 1, c22: 1}, sources: {points: [[0.02, 0.43]]}",
                boundary)
            .error(),
        1e-11);
  }

  @Test
  void sourcesAndReceiversAreReciprocal() {
    Points points = Points.of(new double[][] {{0.13, 0.05}, {0.82, 0.67}, {0.5, 0.31}});
    try (Solver solver =
        build(
            SQUARE,
            mesh(6, 20),
            "equation: {helmholtz: {frequency: 5, velocity: 1 + y + 0.2*sin(5*x), density: 1 + x*y}}",
            "boundary: {all: absorbing, ymin: {dirichlet: 0}}")) {
      Values u = solver.solve(points).valuesAt(points);
      for (int a = 0; a < 3; a++) {
        int b = (a + 1) % 3;
        assertEquals(0, distance(u, a, b, u, b, a), 1e-6 * Math.hypot(u.re(a)[b], u.im(a)[b]));
      }
    }
  }

  @Test
  void aSurveyGivesEachShotItsOwnField() {
    Points shots = Points.along(0.05, 0.1, 0.95, 0.13, 150);
    Points receivers = Points.along(0.1, 0.9, 0.3, 0.11, 4);
    try (Solver solver =
        build(
            SQUARE,
            mesh(8, 12),
            "equation: {helmholtz: {wavenumber: 20}}, boundary: {all: absorbing}")) {
      Solution survey = solver.solve(shots);
      assertTrue(survey.errorEstimate().orElseThrow() < 1e-6);
      Values all = survey.valuesAt(receivers);
      for (int shot = 0; shot < shots.size(); shot++) {
        for (int k = 0; k < receivers.size(); k++) {
          var green =
              Bessel.hankel1(
                  0,
                  20 * Math.hypot(shots.x(shot) - receivers.x(k), shots.y(shot) - receivers.y(k)));
          assertEquals(-green.imag() / 4, all.re(shot)[k], 1e-8);
          assertEquals(green.real() / 4, all.im(shot)[k], 1e-8);
        }
      }
    }
  }

  @Test
  void readingAtTheSourceIsFiniteAndSaysSo() {
    try (Solver solver =
        build(SQUARE, mesh(2, 10), "equation: {c11: 1, c22: 1}, boundary: {all: {dirichlet: 0}}")) {
      Solution u = solver.solve(Points.of(0.5, 0.25));
      assertTrue(Arrays.stream(u.valuesOnGrid(5, 5).re(0)).allMatch(Double::isFinite));
      assertTrue(
          u.warnings().stream().anyMatch(warning -> warning.contains("infinite")),
          u.warnings().toString());
    }
  }
}
