package hps.internal.input.survey;

import hps.internal.input.format.NumberTable;
import hps.internal.input.formula.Formula;
import hps.internal.input.survey.GatherAssembler.TracePlace;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A table with a row for each trace. Columns that are named as a swept name, or that give the
 * source's position, must agree with the row's case.
 */
final class CaseTable {

  private final SurveyCases cases;
  private final NumberTable table;
  private final List<String> axes;
  private final List<String> ofSource;
  private final List<String> swept;

  /** The receiver's coordinates are required too. */
  CaseTable(SurveyFile file, SurveyCases cases, List<String> others, List<String> optional) {
    this.cases = cases;
    axes = cases.axes();
    ofSource = axes.stream().map(axis -> "source_" + axis).toList();
    List<String> required = new ArrayList<>(others);
    required.addAll(others.indexOf("case") + 1, axes);
    List<String> own = Stream.of(required, optional, ofSource).flatMap(List::stream).toList();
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
            Stream.of(optional, ofSource, names).flatMap(List::stream).toList());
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

  SurveyPoint position(int row) {
    return SurveyPoint.of(axes.size(), axis -> get(axes.get(axis), row));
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
    for (int axis = 0; axis < ofSource.size(); axis++) {
      SurveyPoint source = has(ofSource.get(axis)) ? cases.source(number) : null;
      if (source != null) {
        requireEqual(row, number, ofSource.get(axis), source.along(axis), cases.tolerance());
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
