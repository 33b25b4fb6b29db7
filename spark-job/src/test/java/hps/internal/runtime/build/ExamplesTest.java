package hps.internal.runtime.build;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Eigenmodes;
import hps.api.Hps;
import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import hps.testing.Launcher;
import hps.testing.Runs;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
class ExamplesTest {
  static List<Path> examples() throws IOException {
    return all().stream().filter(file -> Problem.read(file).eigenvalueCount() == 0).toList();
  }

  private static List<Path> all() throws IOException {
    try (Stream<Path> files = Files.list(Launcher.ROOT.resolve("conf/examples"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachIsSolvedToFourDigitsWithoutAWarning(Path example) {

    Runs.Results results = Runs.solve(TestSpark.context(), Problem.read(example), null, false);
    RunSummary summary = results.summary();
    assertEquals(List.of(), summary.warnings());
    assertTrue(summary.errorEstimate() < 1e-4);
    assertTrue(
        results.points().stream().mapToDouble(row -> Math.hypot(row[3], row[4])).sum() > 1e-3);
  }

  @Test
  void theTwoDrumsSoundAlike() {
    Hps hps = Hps.on(TestSpark.context());
    try (Eigenmodes one =
            hps.eigen(Problem.read(Launcher.ROOT.resolve("conf/examples/drum-one.yaml")));
        Eigenmodes two =
            hps.eigen(Problem.read(Launcher.ROOT.resolve("conf/examples/drum-two.yaml")))) {
      assertEquals(List.of(), one.warnings());
      assertEquals(List.of(), two.warnings());
      for (int k = 0; k < 6; k++) {
        assertEquals(1, one.values()[k].re() / two.values()[k].re(), 2e-5);
      }
    }
  }

  @Test
  void casesWithOneOperatorShareABuildAndVerificationFindsTheTrueError() {
    Problem sweep =
        Problem.parse(
            """
            define: {u: sin(k*(x*cos(angle) + y*sin(angle)))}
            sweep: {angle: [0.3, 0.9, 1.2], k: [31, 33]}
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: 8, order: 6}
            equation: {helmholtz: {wavenumber: k}}
            boundary: {all: {dirichlet: u}}
            exact: u
            output: {points: [[0.4, 0.7]]}
            """);

    Runs.Results results = Runs.solve(TestSpark.context(), sweep, null, true);
    RunSummary summary = results.summary();
    assertEquals(2, summary.builds());
    assertEquals(6, summary.cases());
    assertEquals(1, summary.verification() / summary.error(), 0.2);
    assertEquals(3, results.points().get(3)[0]);
    assertEquals(
        Math.sin(33 * (0.4 * Math.cos(0.9) + 0.7 * Math.sin(0.9))),
        results.points().get(3)[3],
        1e-3);
  }
}
