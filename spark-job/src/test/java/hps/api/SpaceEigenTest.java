package hps.api;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SpaceEigenTest {
  private interface OfThreeIndices {
    double at(int l, int m, int n);
  }

  /** The Laplacian on the unit cube, with data that an eigenproblem must ignore. */
  private static ProblemBuilder cube(int count) {
    return Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1], z: [0, 1]}
            mesh: {leaves: [2, 2, 2], order: 7}
            equation: {diffusion: 1}
            boundary: {all: {dirichlet: 1 + z}}
            load: 3
            solver: {estimate: false}
            """)
        .toBuilder()
        .set("eigen.count", count);
  }

  private static Eigenmodes eigen(ProblemBuilder problem) {
    return Hps.on(TestSpark.context()).eigen(problem.build());
  }

  /** The least values of a function of three whole numbers, each from a first one on. */
  private static double[] least(int count, int first, OfThreeIndices value) {
    return IntStream.range(0, 1000)
        .mapToDouble(k -> value.at(first + k / 100, first + k / 10 % 10, first + k % 10))
        .sorted()
        .limit(count)
        .toArray();
  }

  private static double[] ofCube(int count, int first, double unit) {
    return least(count, first, (l, m, n) -> unit * unit * (l * l + m * m + n * n));
  }

  private static void assertSpectrum(double[] exact, Eigenmodes found, double tolerance) {
    assertArrayEquals(
        exact, Arrays.stream(found.values()).mapToDouble(value -> value.re()).toArray(), tolerance);
    assertEquals(List.of(), found.warnings());
  }

  @Test
  void aDirichletCubeHasTripleAndSixfoldEigenvaluesInOneTaskAndInMany() {
    for (String subtrees : List.of("0", "4")) {
      TestSpark.context().sc().conf().set("spark.hps.subtrees", subtrees);
      try (Eigenmodes found = eigen(cube(17).set("solver.estimate", true).set("mesh.order", 6))) {
        assertEquals(subtrees.equals("0") ? 1 : 4, found.solver().tree().subtrees());
        assertSpectrum(ofCube(17, 1, PI), found, 1e-3);
        assertTrue(found.errorEstimates()[16] < 1e-5);
        Arrays.stream(found.modes().norm()).forEach(norm -> assertEquals(1, norm, 1e-3));
        assertEquals(
            Math.sqrt(8) * Math.sin(0.3 * PI) * Math.sin(0.6 * PI) * Math.sin(0.2 * PI),
            found.modes().valuesAt(Points.of(0.3, 0.6, 0.2)).re(0)[0],
            1e-5);
      } finally {
        TestSpark.context().sc().conf().remove("spark.hps.subtrees");
      }
    }
  }

  @Test
  void aNeumannCubeHasTheEigenvalueZero() {
    try (Eigenmodes found =
        eigen(cube(11).set("mesh.order", 8).set("boundary.all", Map.of("neumann", 0)))) {
      assertSpectrum(ofCube(11, 0, PI), found, 1e-7);
      assertEquals(1, found.modes().valuesAt(Points.of(0.3, 0.6, 0.2)).re(0)[0], 1e-9);
    }
  }

  @Test
  void aPeriodicCubeHasAnEigenvalueThatCountsTwelveTimes() {
    try (Eigenmodes found = eigen(cube(20).set("mesh.order", 8).set("boundary.all", "periodic"))) {
      assertSpectrum(ofCube(20, -4, 2 * PI), found, 1e-7);
    }
  }

  @Test
  void theEstimatesOfACoarseBoxAreNearTheTrueErrors() {
    ProblemBuilder box =
        cube(6)
            .set("domain.y", List.of(0, 1.3))
            .set("domain.z", List.of(-0.2, 0.5))
            .set("mesh.order", 4)
            .set("solver.estimate", true);
    double[] exact = least(6, 1, (l, m, n) -> PI * PI * (l * l + m * m / 1.69 + n * n / 0.49));
    try (Eigenmodes found = eigen(box)) {
      for (int k = 0; k < exact.length; k++) {
        double error = Math.abs(found.values()[k].re() / exact[k] - 1);
        assertEquals(1.5, found.errorEstimates()[k] / error, 0.5);
      }
    }
  }

  @Test
  void layersOfDiffusionAndWeightHaveTheirDispersionRelation() {
    // The lowest mode is sin(p z) below z = 0.4 and sin(q (1 - z)) above, with a continuous flux.
    DoubleUnaryOperator mismatch =
        value -> {
          double p = Math.sqrt(2 * value);
          double q = Math.sqrt(value / 3);
          return p / Math.tan(0.4 * p) + 3 * q / Math.tan(0.6 * q);
        };
    double exact = 1;
    for (double step = 10; step > 1e-14; step /= 2) {
      exact += mismatch.applyAsDouble(exact + step) > 0 ? step : 0;
    }
    ProblemBuilder layers =
        cube(1)
            .set("equation.diffusion", "if(z < 0.4, 1, 3)")
            .set("eigen.weight", "if(z < 0.4, 2, 1)")
            .set(
                "boundary",
                Map.of(
                    "all",
                    Map.of("neumann", 0),
                    "zmin",
                    Map.of("dirichlet", 0),
                    "zmax",
                    Map.of("dirichlet", 0)));
    try (Eigenmodes found = eigen(layers)) {
      assertSpectrum(new double[] {exact}, found, 1e-8);
    }
  }

  @Test
  void aRobinSideHasItsTranscendentalEigenvalue() {
    // The mode is sin(2 z), which meets this condition at z = 1.
    Map<String, ?> robin = Map.of("robin", Map.of("a", "-2/tan(2)", "b", 1));
    try (Eigenmodes found = eigen(cube(1).set("boundary.zmax", robin))) {
      assertSpectrum(new double[] {2 * PI * PI + 4}, found, 1e-8);
    }
  }

  @Test
  void convectionShiftsATripleEigenvalueAndAComplexWeightTurnsIt() {
    double[] exact = ofCube(4, 1, PI);
    try (Eigenmodes found = eigen(cube(4).set("equation.c3", 2).set("eigen.weight", "1 + i"))) {
      for (int k = 0; k < exact.length; k++) {
        assertEquals((exact[k] + 1) / 2, found.values()[k].re(), 1e-5);
        assertEquals(-(exact[k] + 1) / 2, found.values()[k].im(), 1e-5);
      }
    }
  }

  @Test
  void aSweepOfBlochPhasesWritesItsBandsAndModes(@TempDir Path out) throws IOException {
    Map<String, ?> bloch = Map.of("periodic", Map.of("phase", "theta"));
    ProblemBuilder bands =
        cube(1)
            .set("sweep.theta", List.of(0.5, 2))
            .set("boundary.zmin", bloch)
            .set("boundary.zmax", bloch)
            .set("output.points", List.of(List.of(0.5, 0.5, 0.3)))
            .set("output.grid", List.of(3, 4, 5));
    Hps.on(TestSpark.context()).eigen(bands.build(), out.toString());
    List<String> rows = Files.readAllLines(out.resolve("eigenvalues.csv"));
    List<String> modes = Files.readAllLines(out.resolve("points.csv"));
    double[] phases = {0.5, 2};
    for (int k = 0; k < 2; k++) {
      assertEquals(
          2 * PI * PI + phases[k] * phases[k],
          Double.parseDouble(rows.get(k + 1).split(",", -1)[2]),
          1e-8);
      String[] mode = modes.get(k + 1).split(",", -1);
      assertEquals(2, Math.hypot(Double.parseDouble(mode[4]), Double.parseDouble(mode[5])), 1e-5);
    }
    assertTrue(
        Files.readString(out.resolve("grid.npy"), StandardCharsets.ISO_8859_1)
            .contains("(2, 3, 4, 5"));
  }

  @Test
  void anAbsorbingSideIsRefusedByItsKey() {
    String message =
        assertThrows(
                BadInputException.class, () -> eigen(cube(1).set("boundary.zmax", "absorbing")))
            .getMessage();
    assertTrue(message.contains("zmax") && message.contains("absorbing"), message);
  }
}
