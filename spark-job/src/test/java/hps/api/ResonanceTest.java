package hps.api;

import static hps.api.Solves.IMPEDANCE;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.build;
import static hps.api.Solves.distance;
import static hps.api.Solves.mesh;
import static hps.api.Solves.planeWave;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import breeze.math.Complex;
import hps.api.Solves.Outcome;
import hps.error.NoSolutionException;
import hps.problem.Points;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResonanceTest {
  /** With 4 leaves each way every leaf resonates at this wavenumber; with 8, every box of four. */
  @ParameterizedTest
  @CsvSource({
    "4, 0, iti",
    "8, 0, iti",
    "4, 1e-13, iti",
    "4, 1e-9, dtn",
    "8, 1e-9, dtn",
    "8, 1e-6, dtn",
    "8, 1e-3, dtn"
  })
  void autoLosesNoDigitsAtOrNearAResonance(int leaves, double offset, String maps) {
    Outcome outcome =
        solve(planeWave("sqrt(32)*pi*(1 + " + offset + ")"), SQUARE, mesh(leaves, 16), IMPEDANCE);
    assertEquals(0, outcome.error(), 3e-12);
    assertEquals(0, outcome.estimate(), 3e-11);
    assertEquals(maps, outcome.maps());
  }

  @Test
  void autoRefinesWithoutAnEstimateToo() {
    Outcome outcome =
        solve(
            planeWave("sqrt(32)*pi*(1 + 1e-9)"),
            SQUARE,
            mesh(8, 16),
            IMPEDANCE,
            "solver: {estimate: false}");
    assertEquals(0, outcome.error(), 3e-12);
    assertTrue(Double.isNaN(outcome.estimate()));
  }

  @Test
  void aSurveyNearAResonanceIsRefined() {
    String[] entries = {
      SQUARE,
      mesh(4, 20),
      "equation: {helmholtz: {wavenumber: sqrt(32)*pi*(1 + 1e-9)}}, boundary: {all: absorbing}"
    };
    Points shots = Points.along(0.1, 0.2, 0.9, 0.3, 6);
    try (Solver dtn = build(entries);
        Solver iti = build(problem(entries).toBuilder().set("solver.maps", "iti").build())) {
      Values a = dtn.solve(shots).valuesAt(Points.of(0.4, 0.9));
      Values b = iti.solve(shots).valuesAt(Points.of(0.4, 0.9));
      assertEquals("dtn", dtn.maps());
      IntStream.range(0, 6).forEach(k -> assertEquals(0, distance(a, k, 0, b, k, 0), 1e-12));
    }
  }

  @Test
  void forcedDtnMapsAtAResonanceAreRefused() {
    String message =
        assertThrows(
                NoSolutionException.class,
                () ->
                    solve(
                        planeWave("sqrt(32)*pi"),
                        SQUARE,
                        mesh(4, 16),
                        IMPEDANCE,
                        "solver: {maps: dtn}"))
            .getMessage();
    assertTrue(message.contains("singular") && message.contains("iti"), message);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 12, 2, 1",
    "4, 12, 2, 0",
    "7, 20, 2, 1",
    "3, 4, 2, 1",
    "8, 12, 850, 1 + x*y",
    "4, 12, 5, 1"
  })
  void aDirichletEigenvalueIsSingular(int leaves, int order, int eigenvalue, String load) {
    String equation = "equation: {c11: 1, c22: 1, c: -" + eigenvalue + "*pi^2}, load: " + load;
    String message =
        assertThrows(
                NoSolutionException.class,
                () ->
                    solve(SQUARE, mesh(leaves, order), equation, "boundary: {all: {dirichlet: 0}}"))
            .getMessage();
    assertTrue(message.contains("singular"), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "domain: {x: [0, 1], y: [0, 1]}, boundary: {all: {neumann: 0}}",
        "domain: {x: [0, 1], y: [0, 1]}, boundary: {all: periodic}",
        // The part right of the gap has only Neumann sides.
        "domain: {x: [0, 1], y: [0, 1], remove: [{x: [0.5, 0.75], y: [0, 1]}]}, boundary: {all: {neumann: 0}, xmin: {dirichlet: 0}}"
      })
  void aFloatingConstantUnderANetLoadIsSingular(String geometry) {
    assertThrows(
        NoSolutionException.class,
        () -> solve(geometry, mesh(4, 10), "equation: {c11: 1, c22: 1}, load: 1 + cos(2*pi*y)"));
  }

  @Test
  void dtnMapTakesValuesToNormalDerivatives() {
    try (Solver solver =
        build(
            "domain: {x: [0, 2], y: [0, 1]}, mesh: {leaves: [10, 5], order: 10, refine: [{at: [0, 0.5], levels: 2}]}",
            "equation: {c11: 1, c22: 1}, boundary: {all: {dirichlet: 0}, xmax: {neumann: 0}}")) {
      BoundaryMap map = solver.dirichletToNeumann();
      double[] t = (double[]) map.realMatrix().data();
      double[] x = map.x();
      double[] y = map.y();
      int n = map.size();
      for (int i = 0; i < n; i++) {
        int row = i;
        double flux =
            IntStream.range(0, n)
                .mapToDouble(j -> t[row + j * n] * Math.exp(x[j]) * Math.sin(y[j]))
                .sum();
        assertEquals(
            Math.exp(x[i])
                * (map.normalX()[i] * Math.sin(y[i]) + map.normalY()[i] * Math.cos(y[i])),
            flux,
            1e-9);
      }
      assertEquals(6, Arrays.stream(map.weights()).sum(), 1e-12);
    }
  }

  @Test
  void impedanceMapIsUnitary() {
    try (Solver solver =
        build(
            SQUARE,
            mesh(3, 14),
            "equation: {helmholtz: {wavenumber: 15*(1 + x*y/3)}}, boundary: {all: absorbing}")) {
      BoundaryMap map = solver.impedanceMap(15);
      var r = map.complexMatrix();
      double[] x = map.x();
      double[] y = map.y();
      double[] w = map.weights();
      double in = 0;
      double out = 0;
      double change = 0;
      for (int i = 0; i < map.size(); i++) {
        Complex g = new Complex(0, 0);
        for (int j = 0; j < map.size(); j++) {
          g = g.$plus(r.apply(i, j).$times(Math.cos(3 * x[j] + y[j])));
        }
        double f = Math.cos(3 * x[i] + y[i]);
        in += w[i] * f * f;
        out += w[i] * g.abs() * g.abs();
        change += w[i] * g.$minus(f).abs();
      }
      assertEquals(1, out / in, 1e-11);
      assertTrue(change > 1, "the map is not the identity");
    }
  }

  @Test
  void aDomainAtItsEigenvalueHasAnImpedanceMapButNoDtnMap() {
    try (Solver solver = build(planeWave("sqrt(2)*pi"), SQUARE, mesh(2, 12), IMPEDANCE)) {
      assertThrows(NoSolutionException.class, solver::dirichletToNeumann);
      assertTrue(solver.impedanceMap(4).isComplex());
    }
  }
}
