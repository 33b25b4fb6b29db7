package hps.internal.input.reader;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.TernaryFunction;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;

/** A node of a document. Its collections are never changed. Line 0 means that code supplied it. */
sealed interface YamlNode {
  int MAX_DEPTH = 32;

  int line();

  YamlNode onLine(int line);

  record Text(int line, String text) implements YamlNode {
    @Override
    public YamlNode onLine(int other) {
      return new Text(other, text);
    }
  }

  record Sequence(int line, List<YamlNode> items) implements YamlNode {
    @Override
    public YamlNode onLine(int other) {
      return new Sequence(other, items);
    }
  }

  record Mapping(int line, Map<String, YamlNode> entries) implements YamlNode {
    @Override
    public YamlNode onLine(int other) {
      return new Mapping(other, entries);
    }
  }

  /** A Java function, a grid or a point list. */
  record Supplied(int line, Object object) implements YamlNode {
    @Override
    public YamlNode onLine(int other) {
      return new Supplied(other, object);
    }
  }

  static YamlNode of(Object object, String key, int depth) {
    KeyLocation origin = new KeyLocation("", 0, key);
    if (depth > MAX_DEPTH) {
      throw origin.refuse("the nesting passes the limit of " + MAX_DEPTH + " levels");
    }
    if (object instanceof DoubleBinaryOperator
        || object instanceof TernaryFunction
        || object instanceof SampledGrid
        || object instanceof PointList) {
      return new Supplied(0, object);
    }
    if (object instanceof Number number && !Double.isFinite(number.doubleValue())) {
      throw origin.refuse(number + " is not finite; give a finite number");
    }
    if (object instanceof Number || object instanceof CharSequence || object instanceof Boolean) {
      return new Text(0, object.toString());
    }
    if (object instanceof double[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList(), key, depth);
    }
    if (object instanceof int[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList(), key, depth);
    }
    if (object instanceof Object[] objects) {
      return of(Arrays.asList(objects), key, depth);
    }
    if (object instanceof List<?> list) {
      List<YamlNode> items = new ArrayList<>();
      list.forEach(item -> items.add(of(item, key, depth + 1)));
      return new Sequence(0, items);
    }
    if (object instanceof Map<?, ?> map) {
      Map<String, YamlNode> entries = new LinkedHashMap<>();
      map.forEach(
          (name, item) -> {
            if (item != null) {
              entries.put(String.valueOf(name), of(item, key + "." + name, depth + 1));
            }
          });
      return new Mapping(0, entries);
    }
    throw origin.refuse(
        "cannot use "
            + (object == null ? "null" : "a " + object.getClass().getName())
            + "; give a number, a string, a field, points, or a list or map of them");
  }
}
