package hps.internal.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.field.Readings;
import hps.internal.model.Study;
import hps.problem.Internals;
import hps.problem.Problem;
import hps.testing.Launcher;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Launcher.ROOT.resolve("conf/examples"))) {
      return files.sorted().toList();
    }
  }

  private static RunSummary run(Problem problem, boolean verify, List<Readings> points) {
    Study study = Internals.study(problem);

    return new StudyRunner(TestSpark.context(), verify)
        .run(Preflight.of(study), batch -> points.addAll(batch.points().collect()));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachIsSolvedToFourDigitsWithoutAWarning(Path example) {
    List<Readings> points = new ArrayList<>();
    RunSummary summary = run(Problem.read(example), false, points);
    assertEquals(List.of(), summary.warnings());
    assertTrue(summary.errorEstimate() < 1e-4);
    assertTrue(
        points.stream().flatMapToDouble(p -> Arrays.stream(p.values())).map(Math::abs).sum()
            > 1e-3);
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
    List<Readings> points = new ArrayList<>();
    RunSummary summary = run(sweep, true, points);
    assertEquals(2, summary.builds());
    assertEquals(6, summary.cases());
    assertEquals(1, summary.verification() / summary.error(), 0.2);
    Readings second = points.get(1);
    assertEquals(List.of(1, 3, 5), Arrays.stream(second.cases()).boxed().toList());
    assertEquals(
        Math.sin(33 * (0.4 * Math.cos(0.9) + 0.7 * Math.sin(0.9))),
        second.values()[second.offset(1, 0, 0)],
        1e-3);
  }
}
