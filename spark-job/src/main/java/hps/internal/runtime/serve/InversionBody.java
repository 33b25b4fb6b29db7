package hps.internal.runtime.serve;

import com.fasterxml.jackson.databind.JsonNode;
import hps.api.SurveyData;
import hps.error.BadInputException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of a request about an inversion: a problem, and the arrays that its route takes. */
record InversionBody(JsonNode json) {

  /** Refuses a key that the route would not read. */
  static InversionBody read(String text, Route route) {
    List<String> keys =
        switch (route) {
          case UNKNOWNS -> List.of("problem");
          case MISFIT -> List.of("problem", "model", "data", "weights");
          case JACOBIAN -> List.of("problem", "model", "direction");
          case ADJOINT -> List.of("problem", "model", "data");
          default -> List.of("problem", "model");
        };
    JsonNode json = Json.parse(text);
    Json.requireKeys(json, "the body", keys, "this request");
    return new InversionBody(json);
  }

  boolean has(String key) {
    return json.hasNonNull(key);
  }

  /** As YAML or JSON. */
  String problem() {
    JsonNode problem = json.path("problem");
    if (!problem.isTextual() && !problem.isObject()) {
      throw new BadInputException(
          "problem: give a problem with an inversion section, as an object or as a file's text");
    }
    return problem.isTextual() ? problem.asText() : problem.toString();
  }

  double[] vector(String key) {
    return numbers(json.path(key), key);
  }

  /** A missing imaginary part is 0. */
  SurveyData data() {
    JsonNode data = json.path("data");
    if (!data.has("re")) {
      throw new BadInputException(
          "data: give {\"re\": [[...], ...], \"im\": [[...], ...]}, by case and receiver");
    }
    Json.requireKeys(data, "data", List.of("re", "im"), "it");
    double[][] real = rows(data.get("re"), "data.re");
    return SurveyData.of(
        real,
        data.hasNonNull("im")
            ? rows(data.get("im"), "data.im")
            : Arrays.stream(real).map(row -> new double[row.length]).toArray(double[][]::new));
  }

  double @Nullable [][] weights() {
    if (has("weights") && !has("data")) {
      throw new BadInputException(
          "weights: they belong to the body's data; for data in files, give inversion.weights");
    }
    return has("weights") ? rows(json.get("weights"), "weights") : null;
  }

  private static double[][] rows(JsonNode list, String key) {
    if (!list.isArray()) {
      throw new BadInputException(key + ": give a list of numbers for each case");
    }
    double[][] rows = new double[list.size()][];
    Arrays.setAll(rows, k -> numbers(list.get(k), key + "[" + k + "]"));
    return rows;
  }

  /** JSON has no NaN, so null stands for it. */
  private static double[] numbers(JsonNode list, String key) {
    if (!list.isArray()) {
      throw new BadInputException(key + ": give a list of numbers");
    }
    double[] values = new double[list.size()];
    for (int k = 0; k < values.length; k++) {
      JsonNode entry = list.get(k);
      if (!entry.isNumber() && !entry.isNull()) {
        throw new BadInputException(
            "%s[%d] is %.40s; give a flat list of numbers".formatted(key, k, entry));
      }
      values[k] = entry.isNull() ? Double.NaN : entry.doubleValue();
    }
    return values;
  }
}
