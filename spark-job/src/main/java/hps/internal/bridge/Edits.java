package hps.internal.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.format.ArrayGrid;
import hps.internal.format.FileAccess;
import hps.internal.formula.SampledGrid.Axis;
import hps.internal.geometry.Chart;
import hps.internal.model.Operator;
import hps.internal.model.Rectangle;
import hps.internal.reader.Document;
import hps.problem.Internals;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keys of a problem to set, from a JSON object of dotted keys. An array stands in it as {@code
 * {"$grid": {name, start, shape, spacing, origin}}} or {@code {"$points": {start, count}}}, with
 * its numbers in a file. A grid without a spacing covers the domain's box.
 */
final class Edits {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JsonNode keys;
  private final ArrayFile arrays;

  Edits(String json, ArrayFile arrays) throws JsonProcessingException {
    this.keys = JSON.readTree(json);
    this.arrays = arrays;
  }

  /** Only the reader can tell the box, so a first reading has a constant for each such grid. */
  Problem applyTo(Document start, FileAccess files) {
    Document document = start;
    for (Map.Entry<String, JsonNode> edit : keys.properties()) {
      document = document.with(edit.getKey(), decode(edit.getValue(), null));
    }
    Problem first = Internals.problem(document, files, Map.of());
    return needsBox() ? applyTo(first) : first;
  }

  /** Keeps the problem's other grids as they are, neither read nor compared again. */
  Problem applyTo(Problem problem) {
    if (keys.isEmpty()) {
      return problem;
    }
    Rectangle box = needsBox() ? box(problem) : null;
    ProblemBuilder builder = problem.toBuilder();
    keys.properties().forEach(edit -> builder.set(edit.getKey(), decode(edit.getValue(), box)));
    return builder.build();
  }

  static Rectangle box(Problem problem) {
    Operator operator = Internals.study(problem).variants().get(0).operator();
    return Chart.of(operator.domain(), operator.origins().of("domain.map")).extent();
  }

  /** All the x, then all the y. */
  static Points points(ArrayFile arrays, long start, int count) {
    return Points.fromArrays(arrays.read(start, count), arrays.read(start + count, count));
  }

  private boolean needsBox() {
    return keys.findValues("$grid").stream().anyMatch(grid -> !grid.has("spacing"));
  }

  private @Nullable Object decode(JsonNode node, @Nullable Rectangle box) {
    if (node.has("$grid")) {
      return grid(node.get("$grid"), box);
    } else if (node.has("$points")) {
      JsonNode list = node.get("$points");
      return Internals.pointList(
          points(arrays, list.get("start").asLong(), list.get("count").asInt()));
    } else if (node.isObject()) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      node.properties().forEach(each -> entries.put(each.getKey(), decode(each.getValue(), box)));
      return entries;
    } else if (node.isArray()) {
      List<@Nullable Object> items = new ArrayList<>();
      node.forEach(item -> items.add(decode(item, box)));
      return items;
    }
    return node.isNull() ? null : node.asText();
  }

  private ArrayGrid grid(JsonNode grid, @Nullable Rectangle box) {
    Axis x = axis(grid, 0, box);
    Axis y = axis(grid, 1, box);
    double[] samples = arrays.read(grid.get("start").asLong(), x.count() * y.count());
    return new ArrayGrid(grid.get("name").asText(), x, y, samples);
  }

  private static Axis axis(JsonNode grid, int axis, @Nullable Rectangle box) {
    int count = grid.get("shape").get(axis).asInt();
    if (grid.has("spacing")) {
      return new Axis(
          grid.get("origin").get(axis).asDouble(), grid.get("spacing").get(axis).asDouble(), count);
    }
    return box == null
        ? new Axis(0, 1, 1)
        : new Axis(box.min(axis), box.length(axis) / Math.max(1, count - 1), count);
  }
}
