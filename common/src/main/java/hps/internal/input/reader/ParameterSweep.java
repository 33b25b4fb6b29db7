package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.complex.Complex;

/** The {@code sweep} section. */
final class ParameterSweep {
  private static final int MAX_COMBINATIONS = 100_000;

  private ParameterSweep() {}

  /** Every combination of values, the first name outermost; one empty one if nothing is swept. */
  static List<Map<String, Formula>> combinations(
      DocumentKey sweep, List<String> names, NameScope scope) {
    List<Map<String, Formula>> combinations = List.of(Map.of());
    for (String name : names) {
      List<Formula> values = values(sweep.get(name), scope);
      if ((long) combinations.size() * values.size() > MAX_COMBINATIONS) {
        throw sweep.refuse(
            "more than the limit of " + MAX_COMBINATIONS + " combinations; split the run");
      }
      List<Map<String, Formula>> longer = new ArrayList<>();
      for (Map<String, Formula> outer : combinations) {
        for (Formula value : values) {
          Map<String, Formula> combination = new LinkedHashMap<>(outer);
          combination.put(name, value);
          longer.add(combination);
        }
      }
      combinations = longer;
    }
    return combinations;
  }

  private static List<Formula> values(DocumentKey entry, NameScope scope) {
    if (entry.isMapping()) {
      entry.allow("from", "to", "count");
      int count = scope.whole(entry.get("count"), 1, MAX_COMBINATIONS);
      double[] values =
          PointsReader.evenly(scope.real(entry.get("from")), scope.real(entry.get("to")), count);
      return DoubleStream.of(values).mapToObj(value -> Formula.constant(value, 0)).toList();
    }
    if (!entry.isList() || entry.items().isEmpty()) {
      throw entry.expected("values such as [40, 41, 42] or {from: 40, to: 42, count: 3}");
    }
    return entry.items().stream().map(scope::constant).toList();
  }

  static String label(Map<String, Formula> combination) {
    return combination.entrySet().stream()
        .map(each -> each.getKey() + " = " + show(each.getValue().constantValue()))
        .collect(Collectors.joining(", "));
  }

  private static String show(Complex value) {
    return Formula.constant(value.getReal(), value.getImaginary()).toString();
  }

  /** A swept name that no formula uses gives equal cases: a slip if it is not even defined. */
  static void checkUsed(DocumentKey root, String name, NameScope scope, InputWarnings warnings) {
    if (scope.isUsed(name)) {
      return;
    }
    DocumentKey entry = root.get("sweep").get(name);
    DocumentKey define = root.get("define");
    if (!define.has(name)) {
      throw entry.refuse(
          "no such name under define"
              + Spelling.suggestion(name, define.keys())
              + "; sweep a name that formulas use");
    }
    warnings.add(entry.origin(), "no formula uses this name, so its cases are all alike");
  }
}
