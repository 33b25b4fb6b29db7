package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class SeismogramRouteTest {
  /** A pulse enters a duct at one end, and its middle passes the receiver at the time 1.25. */
  private static final String DUCT =
      """
      domain: {x: [0, 2], y: [0, 0.2]}
      mesh: {leaves: 1, order: 16}
      equation: {helmholtz: {frequency: 1, velocity: 1}}
      boundary: {all: {neumann: 0}, xmin: {dirichlet: 1}}
      output: {points: [[0.25, 0.1]]}
      seismograms: {wavelet: {ricker: 0.5, delay: 1}, length: 1.5, dt: 0.025, tolerance: 0.01}
      """;

  @Test
  void theTracesComeAsJsonOrAsSegy() throws IOException {
    try (Running running = Running.with(ConfinedFiles.at(new HadoopFiles(), null))) {
      Client client = running.client();
      JsonNode answer = client.send("POST", "seismograms", DUCT).ok();
      assertEquals(1.25, answer.at("/times/50").asDouble(), 1e-12);
      assertEquals(1, answer.at("/traces/0/0/50").asDouble(), 0.03);

      byte[] segy = client.send("POST", "seismograms", DUCT, "Accept", SeismogramJob.SEGY).bytes();
      assertEquals(
          answer.at("/traces/0/0/50").asDouble(),
          ByteBuffer.wrap(segy).getFloat(3600 + 240 + 4 * 50),
          1e-5);

      client.send("POST", "seismograms", DUCT, "Accept", "image/png").isRefusal(406, "accept");
      client
          .send("POST", "seismograms", DUCT.replace("seismograms:", "#"))
          .isRefusal(400, "seismograms: missing");
      client
          .send(
              "POST", "seismograms", DUCT.replace("{ricker: 0.5, delay: 1}", "{file: wavelet.csv}"))
          .isRefusal(400, "--root");
      client
          .send("POST", "seismograms", DUCT + "sources: {from: [1, 0.1], to: [2, 0.1], count: 900}")
          .isRefusal(413, "--max-cases");
    }
  }
}
