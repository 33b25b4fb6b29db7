package hps.internal.runtime.serve;

import com.fasterxml.jackson.databind.JsonNode;
import hps.error.BadInputException;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Reads the body of a solve: sections of the problem file that replace those of the built one. */
final class SolveBody {
  /** In the order in which they apply: a name that is defined is no longer swept, unless anew. */
  private static final List<String> KEYS =
      List.of("define", "grids", "sweep", "load", "sources", "boundary", "output");

  private static final List<String> OUTPUT_KEYS =
      List.of("points", "grid", "gradient", "integrals", "far_field");

  private SolveBody() {}

  static Problem applied(Problem built, JsonNode body) {
    Json.requireKeys(body, "the body", KEYS, "a solve");
    // The built problem's exact solution is not that of other data.
    ProblemBuilder builder = built.toBuilder().set("exact", null);
    if (body.has("output")) {
      Json.requireKeys(body.get("output"), "output", OUTPUT_KEYS, "a solve");
      if (body.get("output").hasNonNull("points") || body.get("output").hasNonNull("grid")) {
        builder.set("output.points", null).set("output.grid", null).set("output.medium", null);
      }
    }
    int dimension = built.outputPoints().dimension();
    requireDimension(body.at("/output/points"), "output.points", dimension);
    requireDimension(body.path("sources"), "sources", dimension);
    requireDimension(body.at("/sources/points"), "sources.points", dimension);
    if (body.has("sweep")) {
      builder.set("sweep", null);
    }
    KEYS.stream()
        .filter(body::has)
        .forEach(
            key ->
                builder.change(
                    Collections.singletonMap(
                        key, Json.MAPPER.convertValue(body.get(key), Object.class))));
    Problem changed = builder.build();
    for (String section : Stream.of("define", "grids").filter(body::has).toList()) {
      for (String name : Json.names(body.get(section), section)) {
        // A misspelt name would otherwise give the field of the value that was built.
        if (!built.defines(name) && !changed.uses(name)) {
          throw new BadInputException(
              "%s.%.60s: the problem has no such name, and no formula of this solve uses it; check its spelling"
                  .formatted(section, name));
        }
      }
    }
    return changed;
  }

  /** A client may have mistaken one solver for another. The reader finds every other fault. */
  private static void requireDimension(JsonNode points, String key, int dimension) {
    JsonNode first = points.isArray() ? points.path(0) : points.path("from");
    if (first.isArray() && first.size() == (dimension == 2 ? 3 : 2)) {
      throw new BadInputException(
          "%s: the first point has %d coordinates, and this solver has %s"
              .formatted(
                  key,
                  first.size(),
                  dimension == 2
                      ? "two dimensions; give x and y"
                      : "three dimensions; give x, y and z"));
    }
  }
}
