package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import hps.error.NoSolutionException;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SweepTest {
  /** With k = pi sqrt(2) the square is singular. */
  private static final String SWEEP =
      """
      define: {k: 1, u: %s*sin(k*(0.6*x + 0.8*y))}
      sweep: {k: [1, 2, 3, %s]}
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: 2, order: 12}
      equation: {c11: 1, c22: 1, c: -k^2}
      boundary: {all: {dirichlet: u}}
      output:
        points: [[0.5, 0.25]]
        grid: 5
        formats: [parquet]
        integrals: {area: {of: k}}
      """;

  @TempDir private Path out;

  private Report run(int amplitude, String last) throws IOException {
    return Hps.on(TestSpark.context())
        .solve(Problem.parse(SWEEP.formatted(amplitude, last)), out.toString(), null, false);
  }

  private void interrupt() {
    NoSolutionException failure =
        assertThrows(NoSolutionException.class, () -> run(1, "pi*sqrt(2)"));
    assertTrue(failure.getMessage().contains("with k = 4.44"), failure.getMessage());
    assertFalse(Files.exists(out.resolve("points.csv")));
  }

  private double[] column(String file, int index) throws IOException {
    return Files.readAllLines(out.resolve(file)).stream()
        .skip(1)
        .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[index]))
        .toArray();
  }

  /** Solves with k = 4 in the last place, checks every file, and gives the count of builds. */
  private int buildsToFinish(int amplitude) throws IOException {
    Report report = run(amplitude, "4");
    double[] k = {1, 2, 3, 4};
    assertArrayEquals(
        Arrays.stream(k).map(own -> amplitude * Math.sin(own / 2)).toArray(),
        column("points.csv", 3),
        1e-9);
    assertArrayEquals(k, column("integrals.csv", 2), 1e-9);
    assertEquals(
        100, TestSpark.session().read().parquet(out.resolve("grid.parquet").toString()).count());
    assertFalse(Files.exists(out.resolve(".hps-sweep")));
    int builds =
        new ObjectMapper().readTree(out.resolve("report.json").toFile()).get("builds").asInt();
    assertEquals(
        builds < 4, report.warnings().toString().contains((4 - builds) + " of 4 operators"));
    return builds;
  }

  @Test
  void anInterruptedSweepKeepsItsFinishedCases() throws IOException {
    interrupt();
    assertEquals(1, buildsToFinish(1));
  }

  @Test
  void casesWithOtherDataAreNotTakenUp() throws IOException {
    interrupt();
    assertEquals(4, buildsToFinish(2));
  }

  @Test
  void aCaseWhoseFileWasCutShortIsSolvedAgain() throws IOException {
    interrupt();
    try (Stream<Path> files = Files.walk(out)) {
      Files.write(
          files.filter(file -> file.endsWith("points.parquet-0")).findAny().orElseThrow(),
          new byte[1]);
    }
    assertEquals(2, buildsToFinish(1));
  }
}
