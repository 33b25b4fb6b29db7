package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import hps.internal.input.formula.KeyLocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a signal's samples from a small text table. A header is optional, and may name the columns.
 */
public final class SignalTable {
  private static final long MAX_BYTES = 64L << 20;
  private static final Pattern UNIT =
      Pattern.compile("(?i)[ _(\\[/]+(s|sec|ms|msec|[uµμ]s|ns)[)\\]]?$");
  private static final Map<String, Double> SECONDS =
      Map.of("m", 1e-3, "u", 1e-6, "µ", 1e-6, "μ", 1e-6, "n", 1e-9, "s", 1.0);

  private SignalTable() {}

  /**
   * There is at least one row, and all have one length. If the header names a column of times, a
   * row has that in seconds and then the value.
   */
  public static List<double[]> read(
      FileAccess access, String location, KeyLocation origin, Consumer<String> warnings) {
    InputFile file = InputFile.of(access, location, origin);
    TextTable table =
        TextTable.of(file, TextFiles.read(file, MAX_BYTES, "Check that it is the right file."));
    List<Row> above = new ArrayList<>();
    Row first = table.skipTo(row -> TableNumbers.isNumber(row.cell(0)), above);
    if (first == null) {
      throw file.refuse("holds no row of numbers. Check that it is the right file.");
    }
    for (Row row : above) {
      // The heading 0 is that of an unnamed column of pandas.
      if (!row.comment()
          && row.cell(0).isEmpty()
          && row.numbers() > 0
          && !row.cell(1).equals("0")) {
        throw file.refuse(row.line(), "column 1 is empty. Give a number, or remove the row.");
      }
    }
    List<String> header = header(above, first, table);
    int[] columns = columns(header, first.width());
    Matcher unit =
        UNIT.matcher(header.isEmpty() || columns.length != 2 ? "" : header.get(columns[0]));
    double seconds =
        unit.find() ? SECONDS.get(unit.group(1).substring(0, 1).toLowerCase(Locale.ROOT)) : 1;
    TableNumbers numbers = new TableNumbers(file, table);
    List<double[]> rows = new ArrayList<>();
    NumericHeading heading = new NumericHeading(first);
    boolean headed =
        above.stream()
            .anyMatch(
                row ->
                    !row.comment()
                        && row.cells().equals(header)
                        && (row.width() > 1 || isNameOfValues(row.cell(0))));
    for (Row row = first; row != null; row = table.next()) {
      if (row.comment()) {
        continue;
      } else if (row.width() != first.width()
          && (columns.length == first.width() || table.delimiter() == TextTable.BLANKS)) {
        throw file.refuse(
            row.line(),
            "there are %s values, but the first row has %s. Give every row as many."
                .formatted(row.width(), first.width()));
      }
      double[] values = new double[columns.length];
      for (int k = 0; k < columns.length; k++) {
        values[k] = numbers.read(row, columns[k]) * (k == 0 ? seconds : 1);
        if (!Double.isFinite(values[k])) {
          throw file.refuse(
              row.line(), "column " + (columns[k] + 1) + " is not finite. Give a number.");
        }
      }
      rows.add(values);
      heading.add(row);
    }
    numbers.requireOneReading();
    return !headed
            && heading.isHeader(rows, doubt -> warnings.accept(file.describe(first.line(), doubt)))
        ? rows.subList(1, rows.size())
        : rows;
  }

  /** Anything else above a single column may be a title. */
  private static boolean isNameOfValues(String cell) {
    return Headings.place("amplitude", List.of(), List.of(Headings.plain(cell))) == 0;
  }

  /** The last line above the numbers that has a cell for each column; empty if there is none. */
  private static List<String> header(List<Row> above, Row first, TextTable table) {
    return above.stream()
        .map(
            row ->
                table.delimiter() == TextTable.BLANKS
                    ? PointColumns.joinUnits(row.cells())
                    : row.cells())
        .filter(cells -> cells.size() >= first.width())
        .reduce(List.of(), (earlier, later) -> later);
  }

  /** Those of the time and the value if they are named; otherwise all but an index. */
  private static int[] columns(List<String> header, int width) {
    List<String> names =
        header.stream().map(cell -> Headings.plain(UNIT.matcher(cell).replaceFirst(""))).toList();
    int time = Headings.place("time", List.of(), names);
    int value = Headings.place("amplitude", List.of(), names);
    if (names.size() == width && time >= 0 && value >= 0) {
      return new int[] {time, value};
    }
    // pandas writes its index first, under an empty heading.
    int from = width > 1 && !names.isEmpty() && names.get(0).isEmpty() ? 1 : 0;
    return names.size() == width && width - from == 2 && time == from + 1
        ? new int[] {time, from}
        : IntStream.range(from, width).toArray();
  }
}
