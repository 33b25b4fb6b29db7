package hps.internal.runtime.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.input.format.ArrayGrid;
import hps.internal.input.formula.SampledGrid.Axis;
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
 * {@code {"$grid": {name, start, shape, spacing, origin}}} or {@code {"$points": {start, count,
 * dimension}}}, with its numbers in a file.
 */
final class PythonChanges {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String UNUSED =
      "no formula uses this name; check its spelling, or leave it out";

  private final JsonNode changes;
  private final ArrayFile arrays;
  private final Map<JsonNode, ArrayGrid> grids = new HashMap<>();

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
        return newProblem(file, changes.get(index));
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
    return field(changes);
  }

  private Field field(JsonNode node) {
    if (node.has("$grid")) {
      return sampled(node.get("$grid"));
    } else if (node.isObject()) {
      return Field.complex(field(node.path("re")), field(node.path("im")));
    }
    return Field.of(node.isMissingNode() ? "0" : Objects.toString(decode(node), "0"));
  }

  private Field sampled(JsonNode grid) {
    List<Axis> axes = axes(grid);
    Axis x = axes.get(0);
    Axis y = axes.get(1);
    double[] flat = samples(grid);
    if (axes.size() == 2) {
      return Field.sampled(
          grid.get("name").asText(),
          rows(flat, x.count()),
          x.origin(),
          y.origin(),
          x.spacing(),
          y.spacing());
    }
    Axis z = axes.get(2);
    double[][][] cube =
        Arrays.stream(rows(flat, x.count()))
            .map(plane -> rows(plane, y.count()))
            .toArray(double[][][]::new);
    return Field.sampled(
        cube, x.origin(), y.origin(), z.origin(), x.spacing(), y.spacing(), z.spacing());
  }

  private static double[][] rows(double[] flat, int count) {
    int length = flat.length / count;
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length));
    return rows;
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
      JsonNode points = node.get("$points");
      return arrays.points(
          points.get("start").asLong(),
          points.get("count").asInt(),
          points.get("dimension").asInt());
    } else if (node.isObject()) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      node.properties().forEach(each -> entries.put(each.getKey(), decode(each.getValue())));
      return entries;
    } else if (node.isArray()) {
      return IntStream.range(0, node.size()).mapToObj(k -> decode(node.get(k))).toList();
    }
    return JSON.convertValue(node, Object.class);
  }

  private ArrayGrid grid(JsonNode grid) {
    return new ArrayGrid(grid.get("name").asText(), axes(grid), samples(grid));
  }

  private static List<Axis> axes(JsonNode grid) {
    return IntStream.range(0, grid.get("shape").size())
        .mapToObj(
            k ->
                new Axis(
                    grid.get("origin").get(k).asDouble(),
                    grid.get("spacing").get(k).asDouble(),
                    grid.get("shape").get(k).asInt()))
        .toList();
  }

  private double[] samples(JsonNode grid) {
    return arrays.read(
        grid.get("start").asLong(),
        axes(grid).stream().mapToInt(Axis::count).reduce(1, Math::multiplyExact));
  }
}
