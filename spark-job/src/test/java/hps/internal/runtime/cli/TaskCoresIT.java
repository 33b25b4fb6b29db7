package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.testing.Launcher;
import hps.testing.Launcher.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class TaskCoresIT {
  /** Its top merge factors a matrix of some hundreds of rows. */
  private static final String EXPONENTIAL =
      """
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: [40, 40], order: 12}
      equation: {c11: 1, c22: 1, c: %1$s}
      boundary: {all: {dirichlet: exp(sqrt(%1$s)*x)}}
      output: {points: [[0.75, 0.25]]}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"local[2]; 1; 1; 0", "local-cluster[1,2,1536]; 2*i; 1; 1"})
  void tasksWithTwoCoresSolve(
      String master, String c, double rootRe, double rootIm, @TempDir Path folder)
      throws Exception {
    Files.writeString(folder.resolve("p.yaml"), EXPONENTIAL.formatted(c));
    Outcome outcome =
        Launcher.hps(
            folder,
            "solve",
            "p.yaml",
            "--out=out",
            "--master=" + master,
            "--conf=spark.task.cpus=2");
    assertEquals(0, outcome.status(), outcome.err());
    String row = Files.readAllLines(folder.resolve("out/points.csv")).get(1);
    double expected = Math.exp(0.75 * rootRe) * Math.cos(0.75 * rootIm);
    assertEquals(expected, Double.parseDouble(row.split(",", -1)[3]), 1e-9);
  }
}
