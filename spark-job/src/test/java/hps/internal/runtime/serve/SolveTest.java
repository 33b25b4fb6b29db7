package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import hps.testing.Python;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveTest {
  private static final double CLOSE = 1e-11;

  @TempDir static Path root;
  private static Running running;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    running = Running.with(ConfinedFiles.at(new HadoopFiles(), root.toString()));
    client = running.client();
    client.build("plate", Client.LAPLACE).ok();
    String hole = "y: [0, 1], remove: [{x: [0.5, 1], y: [0.5, 1]}]";
    client.build("ell", Client.LAPLACE.replace("y: [0, 1]", hole)).ok();
  }

  @AfterAll
  static void stop() {
    running.close();
  }

  @Test
  void anEmptyBodySolvesTheProblemAsItWasBuilt() {
    JsonNode answer = client.solve("plate", "").ok();
    assertEquals(0.125, answer.at("/points/re/0/0").doubleValue(), CLOSE);
    assertFalse(answer.get("complex").booleanValue() || answer.get("points").has("im"));
    assertTrue(answer.get("error_estimate").doubleValue() < 1e-10);
  }

  @Test
  void loadAndBoundaryValuesGiveTheClosedFormAndItsGradient() {
    JsonNode at =
        client
            .solve(
                "plate",
                """
                {'load': '-6*x - 2*i', 'boundary': {'all': {'dirichlet': 'x^3 + i*y^2'}},
                 'output': {'points': [[0.1, 0.2], [0.7, '3/5']], 'gradient': true}}
                """)
            .ok()
            .get("points");
    assertEquals(0.343, at.at("/re/0/1").doubleValue(), CLOSE);
    assertEquals(0.36, at.at("/im/0/1").doubleValue(), CLOSE);
    assertEquals(1.47, at.at("/dx_re/0/1").doubleValue(), 100 * CLOSE);
    assertEquals(0.4, at.at("/dy_im/0/0").doubleValue(), 100 * CLOSE);
  }

  @Test
  void aLongListOfPointsKeepsItsOrder() {
    String points =
        IntStream.range(0, 100)
            .mapToObj(k -> "[" + (99 - k) / 100.0 + ", 0.5]")
            .collect(Collectors.joining(", "));
    JsonNode re = client.solve("plate", "{'output': {'points': [" + points + "]}}").ok();
    for (int k = 0; k < 100; k++) {
      assertEquals((99 - k) / 200.0, re.at("/points/re/0/" + k).doubleValue(), CLOSE);
    }
  }

  @Test
  void aSurveyGivesTheGreensFunctionOfEachSource() {
    client
        .build(
            "plane",
            """
            domain: {x: [0, 1], y: [0, 1]}
            mesh: {leaves: [6, 6], order: 10}
            equation: {helmholtz: {wavenumber: 10}}
            boundary: {all: absorbing}
            """)
        .ok();
    JsonNode at =
        client
            .solve(
                "plane",
                """
                {'sources': {'from': [0.4, 0.5], 'to': [0.0, 0.5], 'count': 5},
                 'output': {'points': [[0.5, 0.5]]}}
                """)
            .ok()
            .get("points");
    // i/4 H0(kr), from tables of J0 and Y0 at kr = 1 and 5.
    assertEquals(-0.0882569642 / 4, at.at("/re/0/0").doubleValue(), 1e-4);
    assertEquals(0.7651976866 / 4, at.at("/im/0/0").doubleValue(), 1e-4);
    assertEquals(0.3085176252 / 4, at.at("/re/4/0").doubleValue(), 1e-4);
    assertEquals(-0.1775967713 / 4, at.at("/im/4/0").doubleValue(), 1e-4);
    client.solve("plane", "").isRefusal(400, "output: missing");
  }

  @Test
  void aGridIsNullOutsideTheDomain() {
    JsonNode answer =
        client.solve("ell", "{'sweep': {'a': [1, 2]}, 'output': {'grid': [5, 9]}}").ok();
    assertFalse(answer.has("points"));
    assertEquals(0.125, answer.at("/grid/y/1").doubleValue());
    assertEquals(2 * 0.75 * 0.125, answer.at("/grid/re/1/3/1").doubleValue(), CLOSE);
    assertTrue(answer.at("/grid/re/1/4/8").isNull());
  }

  @Test
  void numPyReadsTheArrays(@TempDir Path folder) throws Exception {
    String[] accept = {"Accept", "application/json;q=0.5, application/x-npy"};
    Reply grid =
        client.solve(
            "ell",
            "{'sweep': {'a': [1, '2*i']}, 'output': {'grid': [41, 61], 'gradient': true}}",
            accept);
    Files.write(folder.resolve("grid.npy"), grid.bytes());
    Files.write(folder.resolve("points.npy"), client.solve("ell", "", accept).bytes());
    assertEquals("[]", grid.headers().firstValue("Hps-Warnings").get());
    assertTrue(Double.parseDouble(grid.headers().firstValue("Hps-Error-Estimate").get()) < 1e-9);
    Python.assumeInstalled();
    Python.assertPasses("read_answers.py", folder.toString());
  }

  @Test
  void aLoadMayBeAGridUnderTheRoot() throws IOException {
    Files.writeString(root.resolve("g.txt"), "-2 -2\n-2 -2\n");
    String changes =
        """
        {'grids': {'g': {'file': '%s', 'spacing': 1}}, 'load': 'g',
         'boundary': {'all': {'dirichlet': 'x^2'}}}
        """;
    assertEquals(0.25, client.solve("plate", changes.formatted("g.txt")).value(), CLOSE);
    client.solve("plate", changes.formatted("../g.txt")).isRefusal(400, "outside the service's");
  }

  @Test
  void faultySolvesAreRefusedWithTheirCause() {
    client.solve("plate", "{'load': 1,").isRefusal(400, "not valid JSON at line 1");
    client.solve("plate", "{'load': 1, 'load': 2}").isRefusal(400, "Duplicate");
    client.solve("plate", "[1]").isRefusal(400, "must be a JSON object");
    client.solve("plate", "{'source': [[0.5, 0.5]]}").isRefusal(400, "sources");
    client.solve("plate", "{'load': 'sine(x)'}").isRefusal(400, "load");
    client.solve("plate", "{'define': {'aa': 2}}").isRefusal(400, "define.aa");
    client.solve("plate", "{'load': 1e999}").isRefusal(400, "not finite");
    client.solve("plate", "{'output': {'points': [[2, 2]]}}").isRefusal(400, "outside");
    client.solve("ell", "{'output': {'points': [[0.9, 0.9]]}}").isRefusal(400, "point");
    client.solve("plate", "{'boundary': {'xmin': {'neumann': 0}}}").isRefusal(400, "operator");
    client
        .solve("plate", "{'output': {'points': [[0, 0]], 'grid': 2}}", "Accept", NpyAnswer.TYPE)
        .isRefusal(400, "one array");
    client.solve("plate", "", "Accept", "text/csv").isRefusal(406, "application/x-npy");
    client.solve("other", "").isRefusal(404, "no solver 'other'");
  }

  @Test
  void faultyRequestsAreRefusedWithTheirCause() {
    client.build("typo", Client.LAPLACE.replace("leaves", "leafs")).isRefusal(400, "mesh.leafs");
    client
        .build("free", Client.LAPLACE.replace("c22: 1", "c22: 1, c: -2*pi^2"))
        .isRefusal(422, "singular");
    client.build("plate", Client.LAPLACE.replace("8", "9")).isRefusal(409, "another problem");
    client.build("a.b", Client.LAPLACE).isRefusal(400, "cannot name a solver");
    client.build("unknown", "").isRefusal(404, "no store");
    client.get("solvers/plate?wiat=1").isRefusal(400, "wait");
    client.get("solvers/plate?wait=soon").isRefusal(400, "seconds");
    client.get("solvers/a%2Fb").isRefusal(400, "");
    client.get("solvers/plate/solve").isRefusal(405, "POST");
    client.get("nothing").isRefusal(404, "openapi");
  }

  @Test
  void anAnswerBeforeTheBodyHasComeSaysThatTheConnectionEnds() throws IOException {
    for (String request : List.of("PUT /v1/solvers/a.b", "GET /v1/solvers")) {
      try (Socket socket = new Socket(client.service().getHost(), client.service().getPort())) {
        socket.setSoTimeout(60_000);
        String head = request + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n";
        socket.getOutputStream().write(head.getBytes(StandardCharsets.UTF_8));
        String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertTrue(answer.contains("Connection: close"), answer);
      }
    }
  }

  @Test
  void aFailedBuildTellsWhyAndGivesWay() {
    String two = Client.LAPLACE.replace("c22: 1", "c22: a") + "sweep: {a: [1, 2]}";
    client.build("two", two).isRefusal(400, "one operator");
    assertEquals("failed", client.get("solvers/two").ok().get("state").asText());
    client.solve("two", "").isRefusal(409, "one operator");
    assertEquals(256, client.build("two", Client.LAPLACE).ok().get("unknowns").asInt());
  }

  @Test
  void integralsComeByName() {
    JsonNode answer =
        client
            .solve(
                "plate",
                "{'output': {'integrals': {'total': {'of': 'u'}, 'flux': {'of': 'ux', 'along': 'xmax'}}}}")
            .ok();
    assertEquals(0.25, answer.at("/integrals/total/re/0").doubleValue(), CLOSE);
    assertEquals(0.5, answer.at("/integrals/flux/re/0").doubleValue(), 100 * CLOSE);
    assertTrue(answer.get("points_error_estimate").doubleValue() < 1e-9);
  }

  @Test
  void theFarFieldOfASourceIsAlikeInAllDirections() {
    client
        .build(
            "open",
            "{domain: {x: [-1, 1], y: [-1, 1]}, mesh: {leaves: 2, order: 12}, equation: {helmholtz: {wavenumber: 4}}, sources: [[0, 0]], boundary: {all: absorbing}}")
        .ok();
    JsonNode far =
        client.solve("open", "{'output': {'far_field': {'count': 4}}}").ok().get("far_field");
    assertEquals(Math.PI / 2, far.at("/angle/1").doubleValue(), CLOSE);
    assertEquals(1 / (8 * Math.sqrt(Math.PI)), far.at("/im/0/3").doubleValue(), 1e-6);
  }
}
