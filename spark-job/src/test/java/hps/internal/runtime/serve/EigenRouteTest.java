package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class EigenRouteTest {
  private static final String SQUARE =
      """
      sweep: {w: [1, 4]}
      domain: {x: [0, pi], y: [0, pi]}
      mesh: {leaves: 1, order: 16}
      equation: {diffusion: 1}
      boundary: {all: {dirichlet: 0}}
      output: {points: [[pi/2, pi/2]]}
      """;

  @Test
  void eachSweptValueHasItsEigenvaluesAndModes() throws IOException {
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      Client client = running.client();
      JsonNode cases =
          client.send("POST", "eigen", SQUARE + "eigen: {count: 1, weight: w}").ok().get("cases");
      assertEquals(2, cases.at("/0/re/0").asDouble(), 1e-10);
      assertEquals(0.5, cases.at("/1/re/0").asDouble(), 1e-10);
      assertEquals(1 / Math.PI, cases.at("/1/points/re/0/0").asDouble(), 1e-9);
      client.send("POST", "eigen", SQUARE + "load: w").isRefusal(400, "the section is missing");
      client
          .send("POST", "eigen", SQUARE + "eigen: {count: 600, weight: w}")
          .isRefusal(413, "--max-cases");
    }
  }
}
