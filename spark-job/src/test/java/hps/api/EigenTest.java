package hps.api;

import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class EigenTest {
  private static final double L_SHAPE = 9.63972384402194;

  /** The Laplacian on the unit square, with Dirichlet data that an eigenproblem must ignore. */
  private static ProblemBuilder square(int count) {
    return Problem.parse(
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: 2, order: 14}
            equation: {c11: 1, c22: 1}
            boundary: {all: {dirichlet: 1 + x}}
            load: 3
            """)
        .toBuilder()
        .set("eigen.count", count);
  }

  private static ProblemBuilder lShape() {
    return square(1)
        .set(
            "domain",
            Map.of(
                "x",
                List.of(-1, 1),
                "y",
                List.of(-1, 1),
                "remove",
                List.of(Map.of("x", List.of(0, 1), "y", List.of(0, 1)))))
        .set("mesh.order", 10);
  }

  private static Eigenmodes eigen(ProblemBuilder problem) {
    return Hps.on(TestSpark.context()).eigen(problem.build());
  }

  private static double[] re(Eigenmodes found) {
    return Arrays.stream(found.values()).mapToDouble(value -> value.re()).toArray();
  }

  /** The least values of a function of two whole numbers, each from a first one on. */
  private static double[] least(int count, int first, DoubleBinaryOperator value) {
    return IntStream.range(0, 400)
        .mapToDouble(k -> value.applyAsDouble(first + k / 20, first + k % 20))
        .sorted()
        .limit(count)
        .toArray();
  }

  @Test
  void aShiftOnADoubleEigenvalueFindsItTwiceAndTheModesAreNormalized() {
    try (Eigenmodes found = eigen(square(4).set("eigen.near", "5*pi^2"))) {
      assertArrayEquals(least(4, 1, (m, n) -> PI * PI * (m * m + n * n)), re(found), 1e-9);
      assertArrayEquals(new double[] {1, 1, 1, 1}, found.modes().norm(), 1e-9);
      assertFalse(found.modes().isComplex());
      double first = found.modes().valuesAt(Points.of(0.3, 0.6)).re(0)[0];
      assertEquals(2 * Math.sin(0.3 * PI) * Math.sin(0.6 * PI), first, 1e-9);
      assertThrows(BadInputException.class, found.solver()::solve);
    }
  }

  @Test
  void aTorusHasTheEigenvalueZeroAndOneThatCountsTwelveTimes() {
    ProblemBuilder torus =
        square(5)
            .set("boundary.all", "periodic")
            .set("solver.estimate", false)
            .set("mesh.order", 22);
    try (Eigenmodes found = eigen(torus)) {
      assertArrayEquals(least(5, -10, (m, n) -> 4 * PI * PI * (m * m + n * n)), re(found), 1e-8);
    }
    try (Eigenmodes found = eigen(torus.set("eigen", Map.of("count", 12, "near", "100*pi^2")))) {
      Arrays.stream(re(found)).forEach(value -> assertEquals(100 * PI * PI, value, 1e-6));
    }
  }

  @Test
  void convectionShiftsTheEigenvaluesAndAComplexWeightTurnsThem() {
    double[] exact = least(3, 1, (m, n) -> PI * PI * (m * m + n * n) + 9);
    try (Eigenmodes found = eigen(square(3).set("equation.c1", 6))) {
      assertArrayEquals(exact, re(found), 1e-8);
      assertFalse(found.modes().isComplex());
    }
    try (Eigenmodes found = eigen(square(3).set("equation.c1", 6).set("eigen.weight", "1 + i"))) {
      for (int k = 0; k < 3; k++) {
        assertEquals(exact[k] / 2, found.values()[k].re(), 1e-8);
        assertEquals(-exact[k] / 2, found.values()[k].im(), 1e-8);
      }
    }
  }

  @Test
  void aRealOperatorHasConjugatePairs() {
    try (Eigenmodes found =
        eigen(
            square(5)
                .set("boundary.all", "periodic")
                .set("equation", Map.of("diffusion", 1, "c1", 1, "c2", 2)))) {
      double[] im =
          Arrays.stream(found.values()).mapToDouble(value -> value.im()).sorted().toArray();
      assertArrayEquals(new double[] {-4 * PI, -2 * PI, 0, 2 * PI, 4 * PI}, im, 1e-8);
    }
  }

  @Test
  void theMeshFollowsAWeightThatVanishesInPart() {
    // The mode is sin(k x) up to x = 0.37 and then constant, so k is pi / 0.74.
    ProblemBuilder string =
        square(1)
            .set("eigen.weight", "x < 0.37")
            .set("boundary", Map.of("all", Map.of("neumann", 0), "xmin", Map.of("dirichlet", 0)));
    try (Eigenmodes found = eigen(string)) {
      assertEquals(Math.pow(PI / 0.74, 2), re(found)[0], 1e-9);
    }
  }

  @Test
  void aThinStripHasItsCloseEigenvaluesFarFromTheShift() {
    try (Eigenmodes found =
        eigen(square(3).set("domain.y", List.of(0, 0.002)).set("solver.estimate", false))) {
      assertArrayEquals(least(3, 1, (m, n) -> PI * PI * (m * m + 250000 * n * n)), re(found), 1e-3);
    }
  }

  @Test
  void theEstimateHoldsAtACornerAndATolerancePutsItRight() {
    try (Eigenmodes coarse = eigen(lShape());
        Eigenmodes fine = eigen(lShape().set("mesh.tolerance", 1e-6))) {
      double error = Math.abs(re(coarse)[0] / L_SHAPE - 1);
      assertEquals(2, coarse.errorEstimates()[0] / error, 1);
      assertEquals(1, re(fine)[0] / L_SHAPE, 1e-6);
      assertEquals(List.of(), fine.warnings());
    }
  }

  @Test
  void aSweepOfBlochPhasesNumbersTheCasesAndWritesEveryMode(@TempDir Path out) throws IOException {
    Map<String, ?> bloch = Map.of("periodic", Map.of("phase", "theta"));
    ProblemBuilder bands =
        square(2)
            .set("sweep.theta", List.of(0.5, 2))
            .set("boundary.xmin", bloch)
            .set("boundary.xmax", bloch)
            .set("output.points", List.of(List.of(0.2, 0.5)));
    Hps.on(TestSpark.context()).eigen(bands.build(), out.toString());
    List<String> rows = Files.readAllLines(out.resolve("eigenvalues.csv"));
    List<String> modes = Files.readAllLines(out.resolve("points.csv"));
    assertEquals("case,index,re,im,error_estimate", rows.get(0));
    double[] wavenumbers = {0.5, 2 * PI - 0.5, 2, 2 * PI - 2};
    for (int k = 0; k < 4; k++) {
      assertTrue(rows.get(k + 1).startsWith(k / 2 + "," + k % 2 + ","));
      double expected =
          PI * PI + Math.min(wavenumbers[k] * wavenumbers[k], k == 1 ? 3 * PI * PI + 0.25 : 1e9);
      assertEquals(expected, Double.parseDouble(rows.get(k + 1).split(",", -1)[2]), 1e-9);
      String[] mode = modes.get(k + 1).split(",", -1);
      // The second mode at the first phase has a node along y = 0.5.
      assertEquals(
          k == 1 ? 0 : Math.sqrt(2),
          Math.hypot(Double.parseDouble(mode[3]), Double.parseDouble(mode[4])),
          1e-8);
    }
  }

  @Test
  void aMeshThatDoesNotResolveTheModesGetsAWarning() {
    try (Eigenmodes found = eigen(square(12).set("mesh.order", 4))) {
      assertTrue(found.warnings().get(0).contains("does not resolve"), found.warnings().toString());
    }
  }

  @Test
  void refusalsNameTheirCause() {
    refuses("eigen: the section is missing", square(1).set("eigen", null));
    refuses("eigen.count", square(0));
    refuses("eigen.weight", square(1).set("eigen.weight", 0));
    refuses("absorbing", square(1).set("boundary.xmax", "absorbing"));
    refuses("need at least", square(40).set("mesh.order", 4));
  }

  private static void refuses(String words, ProblemBuilder problem) {
    String message = assertThrows(BadInputException.class, () -> eigen(problem)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void oneTaskAndManyFindTheSameEigenvalues() {
    double[] exact = least(30, 1, (m, n) -> Math.PI * Math.PI * (m * m + n * n));
    for (String subtrees : List.of("0", "4")) {
      TestSpark.context().sc().conf().set("spark.hps.subtrees", subtrees);
      try (Eigenmodes found = eigen(square(30).set("mesh.leaves", 4))) {
        assertEquals(subtrees.equals("0") ? 1 : 4, found.solver().tree().subtrees());
        assertArrayEquals(exact, re(found), 1e-8);
        assertEquals(2, Math.abs(found.modes().valuesOnGrid(3, 3).re(0)[4]), 1e-8);
      } finally {
        TestSpark.context().sc().conf().remove("spark.hps.subtrees");
      }
    }
  }
}
