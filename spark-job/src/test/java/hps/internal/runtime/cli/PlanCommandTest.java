package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.testing.Launcher.Outcome;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
  @TempDir private Path folder;

  @BeforeEach
  void writeProblem() throws IOException {
    Files.writeString(folder.resolve("v.txt"), "1500 1500 1500\n3000 3000 3000\n");
    Files.writeString(
        folder.resolve("p.yaml"),
        """
        define: {f: 10, n: 10}
        grids:
          v: {file: v.txt, format: text, spacing: [3000, 1500]}
        domain: {x: [0, 3000], y: [0, 3000]}
        mesh: {leaves: [n, n], order: 16}
        equation: {helmholtz: {frequency: f, velocity: v}}
        boundary: {all: {dirichlet: 0}}
        sources: {from: [500, 500], to: [900, 500], count: 3}
        sweep: {f: [5, 10]}
        """);
  }

  private Outcome plan(String options) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments = ("plan PROBLEM " + options).trim().split(" ", -1);
    arguments[1] = folder.resolve("p.yaml").toString();
    int status = HpsCommand.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Outcome(status, out.toString(), err.toString());
  }

  @Test
  void jsonGivesTheProblemsSizesAndTheClustersSettings() throws IOException {
    Outcome outcome = plan("--json --executors 3 --executor-cores 4 --executor-memory 8g");
    assertEquals(0, outcome.status(), outcome.err());
    JsonNode plan = new ObjectMapper().readTree(outcome.out());
    assertEquals(100 * 16 * 16, plan.get("unknowns").asLong());
    assertEquals(6, plan.get("cases").asInt());
    assertEquals(2, plan.get("builds").asInt());
    // Sixteen points to 300 m, and wavelengths from 150 m to 600 m.
    assertEquals(8, plan.at("/points_per_wavelength/min").asDouble(), 0.05);
    assertEquals(32, plan.at("/points_per_wavelength/max").asDouble(), 0.05);
    assertEquals("{\"shape\":[2,3],\"min\":1500.0,\"max\":3000.0}", plan.at("/grids/v").toString());
    assertEquals("12", plan.at("/spark_submit/spark.cores.max").asText());
    assertEquals("8g", plan.at("/spark_submit/spark.executor.memory").asText());
    assertTrue(plan.at("/cluster/overhead_bytes").asLong() > 4 * 2 * (192L << 20));
  }

  @Test
  void aRunThatCannotFitIsShownAndRefused() {
    Outcome outcome = plan("--set n=400 --executors 1 --executor-memory 2g --executor-disk 1g");
    assertEquals(2, outcome.status());
    assertTrue(outcome.out().contains("40,960,000"), outcome.out());
    assertTrue(
        outcome.err().contains("line 5: mesh: 40,960,000 unknowns cannot fit"), outcome.err());
  }

  @ParameterizedTest
  @CsvSource({
    "--executors 0, 1 or more",
    "--executor-cores 4, give --executors",
    "--executors 2 --executor-memory 16, with a unit",
    "--executors 2 --executor-memory 64m, 450m"
  })
  void aClusterThatMakesNoSenseIsRefused(String options, String words) {
    Outcome outcome = plan(options);
    assertEquals(2, outcome.status());
    assertTrue(outcome.err().contains(words), outcome.err());
  }
}
