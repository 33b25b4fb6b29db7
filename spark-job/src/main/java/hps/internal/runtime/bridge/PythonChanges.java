package hps.internal.runtime.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.problem.Field;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a JSON list of arguments for {@link ProblemBuilder#change}. An array stands in it as
 * {@code {"$grid": {name, start, shape, spacing, origin}}} or {@code {"$points": {start, count}}},
 * with its numbers in a file. A grid without a spacing covers the domain's box.
 */
final class PythonChanges {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String UNUSED =
      "no formula uses this name; check its spelling, or leave it out";

  private final JsonNode changes;
  private final ArrayFile arrays;

  PythonChanges(String json, String scratch) throws JsonProcessingException {
    changes = JSON.readTree(json);
    arrays = new ArrayFile(scratch);
  }

  /** Only a checked problem can tell its box, so a first reading has a constant for such a grid. */
  Problem newProblem(@Nullable String file) {
    ProblemBuilder builder = file == null ? Problem.builder() : Problem.builder(file);
    Problem first = apply(builder, null);
    return needsBox() ? applyTo(first) : first;
  }

  /** Keeps the problem's other grids as they are, neither read nor compared again. */
  Problem applyTo(Problem problem) {
    return changes.isEmpty()
        ? problem
        : apply(problem.toBuilder(), needsBox() ? problem.extent() : null);
  }

  @SuppressWarnings("unchecked")
  private Problem apply(ProblemBuilder builder, double @Nullable [] box) {
    changes.forEach(sections -> builder.change((Map<String, ?>) decode(sections, box)));
    return builder.build();
  }

  /** The JSON as one field, in place of a list. */
  Field asField(Problem problem) {
    return field(decode(changes, needsBox() ? problem.extent() : null));
  }

  private static Field field(@Nullable Object value) {
    if (value instanceof Map<?, ?> parts) {
      return Field.complex(field(parts.get("re")), field(parts.get("im")));
    }
    return value instanceof Field samples ? samples : Field.of(Objects.toString(value, "0"));
  }

  /** A message for each name that these changes give, and neither problem's formulas have. */
  List<String> unusedNames(Problem changed, Problem built) {
    Set<String> faults = new LinkedHashSet<>();
    for (JsonNode sections : changes) {
      for (String section : List.of("define", "grids")) {
        sections
            .path(section)
            .fieldNames()
            .forEachRemaining(
                name -> {
                  if (changed.defines(name) && !changed.uses(name) && !built.uses(name)) {
                    faults.add(section + "." + name + ": " + UNUSED);
                  }
                });
      }
    }
    return List.copyOf(faults);
  }

  private boolean needsBox() {
    return changes.findValues("$grid").stream().anyMatch(grid -> !grid.has("spacing"));
  }

  private @Nullable Object decode(JsonNode node, double @Nullable [] box) {
    if (node.has("$grid")) {
      return grid(node.get("$grid"), box);
    } else if (node.has("$points")) {
      return arrays.points(
          node.get("$points").get("start").asLong(), node.get("$points").get("count").asInt());
    } else if (node.isObject()) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      node.properties().forEach(each -> entries.put(each.getKey(), decode(each.getValue(), box)));
      return entries;
    } else if (node.isArray()) {
      return IntStream.range(0, node.size()).mapToObj(k -> decode(node.get(k), box)).toList();
    }
    return JSON.convertValue(node, Object.class);
  }

  private Field grid(JsonNode grid, double @Nullable [] box) {
    boolean placed = grid.has("spacing");
    int[] count = {1, 1};
    double[] origin = {0, 0};
    double[] spacing = {1, 1};
    for (int axis = 0; axis < 2 && (placed || box != null); axis++) {
      count[axis] = grid.get("shape").get(axis).asInt();
      origin[axis] = placed ? grid.get("origin").get(axis).asDouble() : box[2 * axis];
      spacing[axis] =
          placed
              ? grid.get("spacing").get(axis).asDouble()
              : (box[2 * axis + 1] - origin[axis]) / Math.max(1, count[axis] - 1);
    }
    double[] flat = arrays.read(grid.get("start").asLong(), count[0] * count[1]);
    double[][] rows = new double[count[0]][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * count[1], (i + 1) * count[1]));
    return Field.sampled(
        grid.get("name").asText(), rows, origin[0], origin[1], spacing[0], spacing[1]);
  }
}
