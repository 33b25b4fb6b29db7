package hps.internal.runtime.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import hps.internal.input.format.ConfinedFiles;
import hps.internal.runtime.hadoop.HadoopFiles;
import hps.internal.runtime.serve.Client.Reply;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  private static Running running;
  private static SwaggerParseResult parsed;

  @BeforeAll
  static void fetch() throws IOException {
    running = Running.with(ConfinedFiles.at(new HadoopFiles(), null));
    ParseOptions options = new ParseOptions();
    options.setResolve(true);
    options.setResolveFully(true);
    parsed =
        new OpenAPIV3Parser()
            .readContents(running.client().get("openapi.yaml").text(), null, options);
  }

  @AfterAll
  static void stop() {
    running.close();
  }

  @Test
  void theServedDocumentIsValid() {
    assertEquals(List.of(), parsed.getMessages());
  }

  @Test
  void itHasExactlyTheRoutesAndTheirParameters() {
    Set<String> documented = new TreeSet<>();
    parsed
        .getOpenAPI()
        .getPaths()
        .forEach(
            (path, item) ->
                item.readOperationsMap()
                    .forEach(
                        (method, operation) ->
                            documented.add(
                                method + path + operation.getOperationId() + query(operation))));
    Set<String> served = new TreeSet<>();
    for (Route route : Route.values()) {
      served.add(route.method + route.path + route.operation() + route.parameters);
    }
    assertEquals(served, documented);
  }

  private static List<String> query(Operation operation) {
    return Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of()).stream()
        .filter(parameter -> parameter.getIn().equals("query"))
        .map(Parameter::getName)
        .toList();
  }

  @Test
  void repliesHaveTheDocumentedShapes() {
    Client client = running.client();
    String everything =
        "{'define': {'a': 'i'}, 'output': {'points': [[0, 0]], 'grid': [2, 3], 'gradient': true}}";
    conforms(Route.HEALTH, client.get("health"));
    conforms(Route.BUILD, client.send("PUT", "solvers/plate", Client.LAPLACE));
    conforms(Route.STATUS, client.get("solvers/plate?wait=170"));
    conforms(Route.LIST, client.get("solvers"));
    conforms(Route.SOLVE, client.solve("plate", everything));
    conforms(Route.DROP, client.send("DELETE", "solvers/plate", ""));
    conforms(Route.SOLVE, client.solve("plate", ""));
    client.build("box", SpaceRouteTest.BOX).ok();
    conforms(
        Route.SOLVE,
        client.solve("box", everything.replace("0, 0", "0, 0, 0").replace("2, 3", "2, 3, 4")));
    String plate = InversionRouteTest.PLATE;
    conforms(Route.UNKNOWNS, client.send("POST", "inversion/unknowns", "{" + plate + "}"));
    conforms(Route.DATA, client.send("POST", "inversion/data", "{" + plate + "}"));
    conforms(
        Route.MISFIT,
        client.send("POST", "inversion/misfit", "{" + plate + ", 'data': {'re': [[1, 2]]}}"));
  }

  private static void conforms(Route route, Reply reply) {
    OpenAPI api = parsed.getOpenAPI();
    Operation operation =
        api.getPaths()
            .get(route.path)
            .readOperationsMap()
            .get(PathItem.HttpMethod.valueOf(route.method));
    String type = reply.headers().firstValue("Content-Type").orElseThrow();
    conforms(
        route.operation(),
        operation.getResponses().get("" + reply.status()).getContent().get(type).getSchema(),
        reply.json());
  }

  /** Stricter than the schema, in that every field must be described. */
  private static void conforms(String where, Schema<?> schema, JsonNode value) {
    assertNotNull(schema, where);
    if (schema.getAnyOf() != null) {
      // The choices are a list of numbers, and a list of such lists.
      conforms(where, (Schema<?>) schema.getAnyOf().get(value.path(0).isArray() ? 1 : 0), value);
      return;
    }
    switch (schema.getType()) {
      case "object" -> {
        schema.getRequired().forEach(key -> assertTrue(value.has(key), where + "." + key));
        value
            .fieldNames()
            .forEachRemaining(
                key ->
                    conforms(where + "." + key, schema.getProperties().get(key), value.get(key)));
      }
      case "array" -> {
        assertTrue(value.isArray(), where);
        value.forEach(item -> conforms(where + "[]", schema.getItems(), item));
      }
      case "string" ->
          assertTrue(
              value.isTextual()
                  && (schema.getEnum() == null || schema.getEnum().contains(value.asText())),
              where);
      case "boolean" -> assertTrue(value.isBoolean(), where);
      case "integer" -> assertTrue(value.isIntegralNumber(), where);
      default ->
          assertTrue(
              value.isNumber() || (value.isNull() && Boolean.TRUE.equals(schema.getNullable())),
              where);
    }
  }
}
