package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.api.Hps;
import hps.api.Solver;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import hps.problem.Points;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpaceRouteTest {
  /** The harmonic a*x*y*z is its own solution. */
  static final String BOX =
      """
      define: {a: 1}
      domain: {x: [0, 1], y: [0, 2], z: [0, 3]}
      mesh: {leaves: [2, 1, 2], order: 6}
      equation: {diffusion: 1}
      boundary: {all: {dirichlet: a*x*y*z}}
      """;

  private static final double CLOSE = 1e-9;

  @TempDir static Path root;
  private static Running running;
  private static Client client;

  @BeforeAll
  static void start() throws IOException {
    running = Running.with(ConfinedFiles.at(new HadoopFiles(), root.toString()));
    client = running.client();
    client.build("box", BOX).ok();
  }

  @AfterAll
  static void stop() {
    running.close();
  }

  @Test
  void pointsAndGridsHaveThreeAxes() {
    JsonNode answer =
        client
            .solve(
                "box",
                "{'output': {'points': [[0.2, 0.5, 2]], 'grid': [2, 3, 4], 'gradient': true}}")
            .ok();
    assertEquals(2, answer.at("/points/z/0").asDouble());
    assertEquals(0.2, answer.at("/points/re/0/0").asDouble(), CLOSE);
    assertEquals(0.1, answer.at("/points/dz_re/0/0").asDouble(), CLOSE);
    assertEquals("[0.0,1.0,2.0]", answer.at("/grid/y").toString());
    assertEquals("[0.0,1.0,2.0,3.0]", answer.at("/grid/z").toString());
    for (int j = 0; j < 3; j++) {
      for (int k = 0; k < 4; k++) {
        assertEquals(j * k, answer.at("/grid/re/0/1/" + j + "/" + k).asDouble(-1), CLOSE);
        assertEquals(k, answer.at("/grid/dy_re/0/1/" + j + "/" + k).asDouble(-1), CLOSE);
      }
    }
  }

  @Test
  void anArrayHasFourComponentsWithZFastest() {
    Reply reply =
        client.solve(
            "box", "{'output': {'grid': [2, 3, 4], 'gradient': true}}", "Accept", NpyAnswer.TYPE);
    assertTrue(reply.text().contains("(4, 1, 2, 3, 4"), reply::text);
    ByteBuffer bytes = ByteBuffer.wrap(reply.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < 24; n++) {
      int xy = (n / 12) * (n / 4 % 3);
      assertEquals(xy, bytes.getDouble(bytes.limit() - 8 * (24 - n)), CLOSE);
    }
  }

  @Test
  void sourcesAreReciprocal() {
    String points = "[[0.25, 0.9, 0.8], [0.75, 1.1, 2.2]]";
    JsonNode values =
        client
            .solve(
                "box",
                "{'define': {'a': 0}, 'sources': %s, 'output': {'points': %s}}"
                    .formatted(points, points))
            .ok()
            .at("/points/re");
    double there = values.at("/0/1").asDouble();
    assertTrue(there > 1e-4);
    assertEquals(there, values.at("/1/0").asDouble(), 0.05 * there);
  }

  @Test
  void aBatchTellsApartPointsThatDifferOnlyInZ() {
    try (Solver solver = Hps.on(TestSpark.context()).build(Problem.parse(BOX, null))) {
      List<SolveRequest> queries =
          Stream.of(1.0, 2.0)
              .map(
                  z ->
                      solver.problem().toBuilder().set("output.points", Points.of(1, 1, z)).build())
              .map(problem -> SolveRequest.of(problem, solver, Limits.defaults(), false))
              .toList();
      List<SolveResponse> answers = new SolveBatch(queries).solve(solver);
      assertEquals(1, answers.get(0).points().re()[0][0][0], CLOSE);
      assertEquals(2, answers.get(1).points().re()[0][0][0], CLOSE);
    }
  }

  @Test
  void aCubeUnderTheRootGivesBoundaryValues() throws IOException {
    ByteBuffer cube = ByteBuffer.allocate(8 * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, 8).forEach(cube::putFloat);
    Files.write(root.resolve("g.bin"), cube.array());
    String changes =
        """
        {'grids': {'g': {'file': 'g.bin', 'shape': [2, 2, 2], 'spacing': [1, 2, 3]}},
         'boundary': {'all': {'dirichlet': 'g'}}, 'output': {'points': [[0.25, 0.5, 1]]}}
        """;
    assertEquals(4 * 0.25 + 0.5 + 1.0 / 3, client.solve("box", changes).value(), CLOSE);
  }

  @Test
  void modesComeOnAGridOfThreeAxes() {
    String problem =
        BOX.replace("order: 6", "order: 8") + "eigen: {count: 1}\noutput: {grid: [3, 3, 3]}";
    JsonNode found = client.send("POST", "eigen", problem).ok().at("/cases/0");
    assertEquals(Math.PI * Math.PI * (1 + 1.0 / 4 + 1.0 / 9), found.at("/re/0").asDouble(), 1e-4);
    assertEquals(Math.sqrt(8.0 / 6), Math.abs(found.at("/grid/re/0/1/1/1").asDouble()), 1e-3);
  }

  @Test
  void anInversionHasReceiversInSpace() {
    String problem = BOX + "output: {points: [[0.5, 0.5, 2]]}\ninversion: {unknown: a}";
    String body = "{'problem': " + Json.MAPPER.valueToTree(problem);
    JsonNode unknowns = client.send("POST", "inversion/unknowns", body + "}").ok();
    assertEquals(2, unknowns.at("/receivers/z/0").asDouble());
    JsonNode answer =
        client
            .send("POST", "inversion/misfit", body + ", 'model': [6], 'data': {'re': [[1]]}}")
            .ok();
    assertEquals(2, answer.get("misfit").asDouble(), CLOSE);
    assertEquals(1, answer.at("/gradient/0").asDouble(), CLOSE);
  }

  @Test
  void whatHasAnotherDimensionIsRefused() {
    client.solve("box", "{'output': {'points': [[0.5, 0.5]]}}").isRefusal(400, "three");
    client.solve("box", "{'sources': [[0.5, 0.5]], 'output': {'grid': 2}}").isRefusal(400, "three");
    client.solve("box", "{'output': {'grid': [3, 3]}}").isRefusal(400, "x, y and z");
    client.solve("box", "{'output': {'far_field': {'count': 4}}}").isRefusal(400, "two dimensions");
    client.solve("box", "{'output': {'grid': [300, 300, 300]}}").isRefusal(413, "--max-result");
  }
}
