package hps.internal.runtime.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.fasterxml.jackson.databind.ObjectMapper;
import hps.api.Hps;
import hps.error.BadInputException;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultSizeTest {
  @TempDir Path folder;

  private static Problem problem(String values, String output) {
    return Problem.parse(
        """
        output: {%s}
        domain: {x: [0, 1], y: [0, 1]}
        mesh: {leaves: 1, order: 8}
        equation: {c11: 1, c22: 1}
        boundary: {all: {dirichlet: a*exp(x)*sin(y)}}
        sweep: {a: %s}
        """
            .formatted(output, values));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1, 2]     | grid: [150, 100], gradient: true, formats: [vtk]
          [1, 2 + i] | grid: [150, 100], gradient: true
          [1, 2]     | points: {from: [0, 0.5], to: [1, 0.5], count: 3000}, gradient: true
          """)
  void thePlanGivesTheSizeOfTheFiles(String values, String output) throws IOException {
    Problem problem = problem(values, output);
    Hps.on(TestSpark.context()).solve(problem, folder.toString(), null, false);
    Files.deleteIfExists(folder.resolve("grid.png"));
    String plan = Hps.plan(problem, new SparkConf(false)).toJson();
    double planned = new ObjectMapper().readTree(plan).get("result_bytes").asDouble();
    assertEquals(1, planned / (double) FileUtils.sizeOfDirectory(folder.toFile()), 0.1);
  }

  @Test
  void resultsLargerThanTheDiskAreRefusedBeforeSparkStarts() {
    Problem problem = problem("{from: 1, to: 2, count: 500}", "grid: 1000000");
    Path out = folder.resolve("out");
    Hps hps = Hps.starting(() -> fail("Spark was started"));
    String message =
        assertThrows(BadInputException.class, () -> hps.solve(problem, out.toString(), null, false))
            .getMessage();
    assertTrue(message.contains("line 1: output.grid: "), message);
    assertTrue(message.contains("needs 8 PB on the disk of --out, " + out), message);
    assertFalse(Files.exists(out));
  }
}
