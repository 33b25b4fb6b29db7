package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads columns of a text table by the names in its header. No row is dropped in silence. */
final class HeadedTable {
  private static final long MAX_BYTES = 1L << 30;
  private static final Pattern MISSING = Pattern.compile("(?i)|#?n/?a|null|none|<na>");

  private final InputFile file;
  private final List<String> required;
  private final List<String> optional;
  private final TextTable table;

  HeadedTable(InputFile file, List<String> required, List<String> optional) {
    this.file = file;
    this.required = required;
    this.optional = optional;
    table =
        TextTable.of(
            file,
            TextFiles.read(file, MAX_BYTES, "Save it as Parquet, or as an array with numpy.save."));
  }

  NumberTable read() {
    List<Row> above = new ArrayList<>();
    Row first = table.skipTo(row -> row.numbers() >= 2, above);
    if (first == null) {
      throw file.refuse("has no row of numbers below its header. Check that it is the right file.");
    }
    Row header = header(above);
    List<String> headings = headings(header);
    Map<String, Integer> places = new LinkedHashMap<>();
    for (String name : Stream.concat(required.stream(), optional.stream()).toList()) {
      int place = Headings.place(name, required, headings);
      if (place >= 0) {
        if (headings.lastIndexOf(headings.get(place)) != place) {
          throw file.refuse(
              header.line(), "two columns are named " + name + ". Rename or remove one.");
        }
        places.put(name, place);
      }
    }
    for (Row row : above) {
      if (row.line() > header.line() && !row.comment() && row.numbers() > 0) {
        throw file.refuse(row.line(), "this row has too few numbers. Complete it, or remove it.");
      }
    }

    return body(first, header, headings.size(), places);
  }

  private NumberTable body(Row first, Row header, int width, Map<String, Integer> places) {
    TableNumbers numbers = new TableNumbers(file, table);
    Map<String, DoubleStream.Builder> values = new HashMap<>();
    places.keySet().forEach(name -> values.put(name, DoubleStream.builder()));
    IntStream.Builder lines = IntStream.builder();
    for (Row row = first; row != null; row = table.next()) {
      // Joined files repeat their header.
      if (row.comment() || row.cells().equals(header.cells())) {
        continue;
      }
      // Between blanks, a missing value would shift the later ones into its place.
      if (row.width() > width || (row.width() < width && table.delimiter() == TextTable.BLANKS)) {
        throw file.refuse(
            row.line(),
            "there are %s values, but the header names %s columns. Give one value for each column, with nan for a missing one, and use decimal points between commas."
                .formatted(row.width(), width));
      }
      for (Map.Entry<String, Integer> column : places.entrySet()) {
        boolean missing = MISSING.matcher(row.cell(column.getValue())).matches();
        values
            .get(column.getKey())
            .add(missing ? Double.NaN : numbers.read(row, column.getValue()));
      }
      lines.add(row.line());
    }
    numbers.requireOneReading();
    Map<String, double[]> columns = new HashMap<>();
    values.forEach((name, column) -> columns.put(name, column.build().toArray()));
    return new NumberTable(file.location(), file.origin(), columns, lines.build().toArray());
  }

  /** The last line above the numbers that names every required column; it may be a comment. */
  private Row header(List<Row> above) {
    List<String> fewest = required;
    for (int k = above.size() - 1; k >= 0; k--) {
      List<String> headings = headings(above.get(k));
      List<String> absent =
          required.stream().filter(name -> Headings.place(name, required, headings) < 0).toList();
      if (absent.isEmpty()) {
        return above.get(k);
      }
      fewest = absent.size() < fewest.size() ? absent : fewest;
    }
    throw file.refuse(
        "has no column named %s. Its first line must name the columns %s."
            .formatted(String.join(" or ", fewest), String.join(",", required)));
  }

  private List<String> headings(Row row) {
    List<String> cells =
        table.delimiter() == TextTable.BLANKS ? PointColumns.joinUnits(row.cells()) : row.cells();
    return cells.stream().map(Headings::plain).toList();
  }
}
