package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InversionRouteTest {
  /** The solution is a^2 x y + b, so the data are a^2 / 8 + b and a^2 / 2 + b. */
  static final String PLATE =
      """
      'problem': {
        'define': {'a': 1, 'b': 0},
        'domain': {'x': [0, 1], 'y': [0, 1]},
        'mesh': {'leaves': 1, 'order': 6},
        'equation': {'c11': 1, 'c22': 1},
        'boundary': {'all': {'dirichlet': 'a^2*x*y + b'}},
        'output': {'points': [[0.5, 0.25], [0.625, 0.8]]},
        'inversion': {'unknown': ['a', 'b'], 'bounds': {'a': [0, 9]}}}""";

  private static final double TOLERANCE = 1e-7;

  @TempDir private static Path folder;
  private static Running running;

  @BeforeAll
  static void start() throws IOException {
    Path root = Files.createDirectory(folder.resolve("root"));
    for (Path place : List.of(root, folder)) {
      Files.writeString(
          place.resolve("observed.csv"), "case,x,y,re,im\n0,0.5,0.25,0.5,0\n0,0.625,0.8,2,0\n");
    }
    running =
        Running.with(
            ConfinedFiles.at(new HadoopFiles(), root.toString()),
            new Limits(1 << 20, 4, 8, 1 << 10, 4, 0));
  }

  @AfterAll
  static void stop() {
    running.close();
  }

  private static Reply ask(String route, String entries, String... headers) {
    return running.client().send("POST", "inversion/" + route, "{" + entries + "}", headers);
  }

  private static void assertNumbers(JsonNode list, double... expected) {
    assertArrayEquals(expected, Json.MAPPER.convertValue(list, double[].class), TOLERANCE);
  }

  private static String withData(String file) {
    return PLATE.replace("'bounds'", "'data': '" + file + "', 'bounds'");
  }

  @Test
  void theUnknownsComeWithTheirStartAndBounds() {
    JsonNode answer = ask("unknowns", PLATE).ok();
    assertEquals("b", answer.at("/unknowns/1/name").asText());
    assertNumbers(answer.get("start"), 1, 0);
    assertEquals("[9.0,null]", answer.get("upper").toString());
    assertNumbers(answer.at("/receivers/y"), 0.25, 0.8);
  }

  @Test
  void theDataAndTheirDerivativesAreThoseOfTheClosedForm() {
    String at = PLATE + ", 'model': [2, 1]";
    JsonNode data = ask("data", at).ok();
    assertNumbers(data.at("/data/re/0"), 1.5, 3);
    assertTrue(data.get("error_estimate").doubleValue() < TOLERANCE);
    assertNumbers(ask("jacobian", at + ", 'direction': [1, 3]").ok().at("/data/re/0"), 3.5, 5);
    assertNumbers(ask("adjoint", at + ", 'data': {'re': [[2, 1]]}").ok().get("gradient"), 3, 3);
  }

  @Test
  void theMisfitIsOfDataInAFileOrInTheBody() {
    JsonNode filed = ask("misfit", withData("observed.csv") + ", 'model': [2, 1]").ok();
    assertEquals(1, filed.get("misfit").doubleValue(), TOLERANCE);
    assertNumbers(filed.get("gradient"), 2.5, 2);

    String sent = ", 'model': [2, 1], 'data': {'re': [[null, 2]]}, 'weights': [[1, 4]]";
    Reply array = ask("misfit", PLATE + sent, "Accept", NpyAnswer.TYPE);
    assertEquals(
        2, Double.parseDouble(array.headers().firstValue("Hps-Misfit").orElseThrow()), TOLERANCE);
    assertArrayEquals(new double[] {8, 4}, numbersIn(array), TOLERANCE);
  }

  @Test
  void complexDataComeAsAnArray() {
    Reply array = ask("data", PLATE.replace("+ b", "+ b + i"), "Accept", NpyAnswer.TYPE);
    assertTrue(array.text().contains("'shape': (1, 2)"));
    assertArrayEquals(new double[] {0.125, 1, 0.5, 1}, numbersIn(array), TOLERANCE);
  }

  private static double[] numbersIn(Reply npy) {
    int header = 128;
    double[] values = new double[(npy.bytes().length - header) / Double.BYTES];
    ByteBuffer.wrap(npy.bytes())
        .position(header)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .get(values);
    return values;
  }

  @Test
  void faultyRequestsAreRefusedWithTheirCause() {
    ask("data", "").isRefusal(400, "problem: give");
    ask("data", "'problem': 'domain: {x: [0, 1], y: [0, 1]}'").isRefusal(400, "missing");
    ask("data", PLATE + ", 'modle': [1, 2]").isRefusal(400, "'modle'");
    ask("data", PLATE + ", 'model': [1]").isRefusal(400, "the model has 1 values");
    ask("data", PLATE + ", 'model': [[1, 2]]").isRefusal(400, "model[0]");
    ask("data", PLATE + ", 'model': [1, null]").isRefusal(400, "finite");
    ask("data", PLATE, "Accept", "image/png").isRefusal(406, "accept");
    ask("jacobian", PLATE).isRefusal(400, "direction: give");
    ask("adjoint", PLATE + ", 'data': {'re': [[1]]}").isRefusal(400, "2 receivers");
    ask("misfit", PLATE).isRefusal(400, "inversion.data");
    ask("misfit", PLATE + ", 'weights': [[1, 1]]").isRefusal(400, "weights:");
  }

  @Test
  void theRootAndTheLimitsHold() {
    ask("misfit", withData("../observed.csv")).isRefusal(400, "outside");
    String line = "{'from': [0.1, 0.1], 'to': [0.9, 0.2], 'count': 99}";
    ask("data", PLATE.replace("'mesh'", "'sources': " + line + ", 'mesh'"))
        .isRefusal(413, "--max-cases");
    ask("data", PLATE.replace("[[0.5, 0.25], [0.625, 0.8]]", line)).isRefusal(413, "--max-result");
  }
}
