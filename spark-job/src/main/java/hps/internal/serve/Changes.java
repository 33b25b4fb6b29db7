package hps.internal.serve;

import com.fasterxml.jackson.databind.JsonNode;
import hps.error.BadInputException;
import hps.internal.formula.Spelling;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the body of a solve: sections of the problem file that replace those of the built one. */
final class Changes {
  /** In the order in which they apply: a name that is defined is no longer swept, unless anew. */
  private static final List<String> KEYS =
      List.of("define", "grids", "sweep", "load", "sources", "boundary", "output");

  private static final List<String> NAMING = List.of("define", "grids", "sweep");
  private static final List<String> OUTPUT_KEYS = List.of("points", "grid", "gradient");

  /** A shorter list keeps the reader's messages, which name each entry. */
  private static final int MANY_POINTS = 64;

  private Changes() {}

  static Problem applied(Order built, JsonNode body) {
    requireKeys(body, "the body", KEYS);
    // The built problem's exact solution is not that of other data.
    ProblemBuilder changed = built.problem().toBuilder().set("exact", null);
    for (String key : KEYS) {
      JsonNode value = body.get(key);
      if (value == null) {
        continue;
      }
      switch (key) {
        case "define", "grids" -> {
          names(value, key).forEach(name -> requireUse(key, name, built, body));
          rename(changed, key, value);
        }
        case "boundary" ->
            names(value, key)
                .forEach(side -> changed.set(key + "." + side, plain(value.get(side))));
        case "output" -> output(changed, value);
        default -> changed.set(key, plain(value));
      }
    }
    return changed.build();
  }

  /** A misspelt name would otherwise give the field of the value that was built. */
  private static void requireUse(String section, String name, Order built, JsonNode body) {
    if (NAMING.stream().noneMatch(old -> built.document().has(old + "." + name))
        && !mentions(body, Pattern.compile("(?U)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)"))) {
      throw new BadInputException(
          "%s.%.60s: the problem has no such name, and no formula of this solve uses it; check its spelling"
              .formatted(section, name));
    }
  }

  private static boolean mentions(JsonNode node, Pattern name) {
    for (JsonNode inner : node) {
      if (mentions(inner, name)) {
        return true;
      }
    }
    return node.isTextual() && name.matcher(node.textValue()).find();
  }

  private static void rename(ProblemBuilder changed, String section, JsonNode entries) {
    for (String name : names(entries, section)) {
      NAMING.forEach(old -> changed.set(old + "." + name, null));
      changed.set(section + "." + name, plain(entries.get(name)));
    }
  }

  private static void output(ProblemBuilder changed, JsonNode output) {
    requireKeys(output, "output", OUTPUT_KEYS);
    if (output.hasNonNull("points") || output.hasNonNull("grid")) {
      changed.set("output.points", null).set("output.grid", null);
    }
    names(output, "output").forEach(key -> changed.set("output." + key, plain(output.get(key))));
  }

  private static void requireKeys(JsonNode object, String what, List<String> known) {
    for (String key : names(object, what)) {
      if (!known.contains(key)) {
        throw new BadInputException(
            "%s has the key '%.60s'%s; a solve may give %s"
                .formatted(what, key, Spelling.suggestion(key, known), String.join(", ", known)));
      }
    }
  }

  private static List<String> names(JsonNode object, String what) {
    if (!object.isObject()) {
      throw new BadInputException(what + " must be a JSON object; write {\"name\": value, ...}");
    }
    List<String> names = new ArrayList<>();
    object.fieldNames().forEachRemaining(names::add);
    return names;
  }

  private static @Nullable Object plain(JsonNode node) {
    if (node.isObject()) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      names(node, "").forEach(name -> entries.put(name, plain(node.get(name))));
      return entries;
    } else if (node.isArray()) {
      Points points = node.size() < MANY_POINTS ? null : points(node);
      if (points != null) {
        return points;
      }
      List<@Nullable Object> items = new ArrayList<>();
      node.forEach(item -> items.add(plain(item)));
      return items;
    }
    return node.isNull() ? null : node.isNumber() ? node.numberValue() : node.asText();
  }

  /** Pairs of numbers need not be read as formulas. Null if the list holds anything else. */
  private static @Nullable Points points(JsonNode list) {
    double[] x = new double[list.size()];
    double[] y = new double[list.size()];
    for (int k = 0; k < x.length; k++) {
      JsonNode pair = list.get(k);
      if (pair.size() != 2 || !pair.path(0).isNumber() || !pair.path(1).isNumber()) {
        return null;
      }
      x[k] = pair.get(0).doubleValue();
      y[k] = pair.get(1).doubleValue();
    }
    return Points.fromArrays(x, y);
  }
}
