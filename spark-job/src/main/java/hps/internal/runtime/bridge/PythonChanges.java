package hps.internal.runtime.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.error.BadInputException;
import hps.problem.Field;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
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
 * with its numbers in a file.
 */
final class PythonChanges {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String UNUSED =
      "no formula uses this name; check its spelling, or leave it out";

  private final JsonNode changes;
  private final ArrayFile arrays;
  private final Map<JsonNode, Field> grids = new HashMap<>();

  PythonChanges(String json, String scratch) throws JsonProcessingException {
    changes = JSON.readTree(json);
    arrays = new ArrayFile(scratch);
  }

  Problem newProblem(@Nullable String file) {
    return newProblem(file, changes);
  }

  private Problem newProblem(@Nullable String file, JsonNode steps) {
    ProblemBuilder builder = file == null ? Problem.builder() : Problem.builder(file);
    steps.forEach(sections -> apply(builder, sections));
    return builder.build();
  }

  /** The JSON as a list of changes for each problem. A problem is made when it is asked for. */
  List<Problem> newProblems(@Nullable String file) {
    return new AbstractList<>() {
      @Override
      public Problem get(int index) {
        return inPlane(newProblem(file, changes.get(index)));
      }

      @Override
      public int size() {
        return changes.size();
      }
    };
  }

  /** A problem for each change. They keep the other grids, neither read nor compared again. */
  List<Problem> eachAppliedTo(Problem problem) {
    List<Problem> each = new ArrayList<>();
    for (JsonNode sections : changes) {
      each.add(sections.isEmpty() ? problem : apply(problem.toBuilder(), sections).build());
    }
    return each;
  }

  @SuppressWarnings("unchecked")
  private ProblemBuilder apply(ProblemBuilder builder, JsonNode sections) {
    return builder.change((Map<String, ?>) decode(sections));
  }

  /** The JSON as one field, in place of a list. */
  Field asField() {
    return field(decode(changes));
  }

  private static Field field(@Nullable Object value) {
    if (value instanceof Map<?, ?> parts) {
      return Field.complex(field(parts.get("re")), field(parts.get("im")));
    }
    return value instanceof Field samples ? samples : Field.of(Objects.toString(value, "0"));
  }

  /** A message for each name that these changes give, and no problem's formulas have. */
  List<String> unusedNames(List<Problem> changed, Problem built) {
    Set<String> faults = new LinkedHashSet<>();
    for (JsonNode sections : changes) {
      for (String section : List.of("define", "grids")) {
        sections
            .path(section)
            .fieldNames()
            .forEachRemaining(
                name -> {
                  if (changed.get(0).defines(name)
                      && !built.uses(name)
                      && changed.stream().noneMatch(own -> own.uses(name))) {
                    faults.add(section + "." + name + ": " + UNUSED);
                  }
                });
      }
    }
    return List.copyOf(faults);
  }

  private @Nullable Object decode(JsonNode node) {
    if (node.has("$grid")) {
      return grids.computeIfAbsent(node.get("$grid"), this::grid);
    } else if (node.has("$points")) {
      return arrays.points(
          node.get("$points").get("start").asLong(), node.get("$points").get("count").asInt());
    } else if (node.isObject()) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      node.properties().forEach(each -> entries.put(each.getKey(), decode(each.getValue())));
      return entries;
    } else if (node.isArray()) {
      return IntStream.range(0, node.size()).mapToObj(k -> decode(node.get(k))).toList();
    }
    return JSON.convertValue(node, Object.class);
  }

  private Field grid(JsonNode grid) {
    int[] count = JSON.convertValue(grid.get("shape"), int[].class);
    double[] origin = JSON.convertValue(grid.get("origin"), double[].class);
    double[] spacing = JSON.convertValue(grid.get("spacing"), double[].class);
    double[] flat = arrays.read(grid.get("start").asLong(), count[0] * count[1]);
    double[][] rows = new double[count[0]][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * count[1], (i + 1) * count[1]));
    return Field.sampled(
        grid.get("name").asText(), rows, origin[0], origin[1], spacing[0], spacing[1]);
  }

  /** For a solver, whose points and arrays have two axes in Python. */
  static Problem inPlane(Problem problem) {
    if (problem.outputPoints().dimension() == 3) {
      throw new BadInputException(
          "domain.z: a problem in three dimensions cannot be built from Python; use 'hps solve', or Java");
    }
    return problem;
  }
}
