package hps.internal.input.survey;

import hps.internal.input.format.NumberTable;
import hps.internal.input.formula.Formula;
import hps.internal.input.shape.Vec;
import hps.internal.input.survey.GatherAssembler.TracePlace;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A table with a row for each trace. Columns that are named as a swept name, or that give the
 * source's position, must agree with the row's case.
 */
final class CaseTable {
  private static final List<String> SOURCE = List.of("source_x", "source_y");

  private final SurveyCases cases;
  private final NumberTable table;
  private final List<String> swept;

  CaseTable(SurveyFile file, SurveyCases cases, List<String> required, List<String> optional) {
    this.cases = cases;
    List<String> own = Stream.of(required, optional, SOURCE).flatMap(List::stream).toList();
    List<String> names =
        cases.setting(0).swept().keySet().stream()
            .filter(name -> !own.contains(name.toLowerCase(Locale.ROOT)))
            .toList();
    table =
        NumberTable.read(
            file.access(),
            file.location(),
            file.origin(),
            required,
            Stream.of(optional, SOURCE, names).flatMap(List::stream).toList());
    swept = names.stream().filter(table::has).toList();
  }

  int rows() {
    return table.rows();
  }

  boolean has(String column) {
    return table.has(column);
  }

  double get(String column, int row) {
    return table.get(column, row);
  }

  Vec position(int row) {
    return new Vec(get("x", row) + 0.0, get("y", row) + 0.0);
  }

  TracePlace place(int row) {
    return fault -> table.refuse(row, fault);
  }

  int caseOf(int row) {
    double value = get("case", row);
    if (value != Math.rint(value) || value < 0 || value >= cases.count()) {
      throw table.refuse(
          row,
          "the case is %s, but the problem has %s, numbered from 0. Make the sweep and the sources those of the data."
              .formatted(
                  Double.isFinite(value) ? Formula.show(value) : "missing", cases.describe()));
    }
    int number = (int) value;
    for (String name : swept) {
      double wanted = cases.setting(number).swept().get(name).getReal();
      requireEqual(row, number, name, wanted, 1e-6 * Math.abs(wanted));
    }
    for (int axis = 0; axis < SOURCE.size(); axis++) {
      Vec source = has(SOURCE.get(axis)) ? cases.source(number) : null;
      if (source != null) {
        requireEqual(row, number, SOURCE.get(axis), source.along(axis), cases.tolerance());
      }
    }
    return number;
  }

  private void requireEqual(int row, int number, String column, double wanted, double tolerance) {
    if (Math.abs(get(column, row) - wanted) > tolerance) {
      throw table.refuse(
          row,
          "%s is %s, but in the problem's case %s it is %s. Make the sweep and the sources those of the data."
              .formatted(column, get(column, row), number, Formula.show(wanted)));
    }
  }
}
