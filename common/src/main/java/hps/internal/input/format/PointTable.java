package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.format.TextTable.Row;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads points from a text table. A line is passed over only if it cannot be a point. */
final class PointTable {
  private static final long MAX_BYTES = 256L << 20;
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand |sub)?totals?:?|sum|mean|average");

  private record Header(Row row, PointColumns columns) {}

  private final InputFile file;
  private final TextTable table;
  private final TableNumbers numbers;
  private final Consumer<String> warnings;
  private final DoubleStream.Builder xs = DoubleStream.builder();
  private final DoubleStream.Builder ys = DoubleStream.builder();

  private PointTable(InputFile file, TextTable table, Consumer<String> warnings) {
    this.warnings = warnings;
    this.file = file;
    this.table = table;
    this.numbers = new TableNumbers(file, table);
  }

  static PointList read(InputFile file, Consumer<String> warnings) {
    String text =
        TextFiles.read(
            file, MAX_BYTES, "Split the list, or save it as an [n, 2] array with numpy.save.");
    return new PointTable(file, TextTable.of(file, text), warnings).points();
  }

  private PointList points() {
    List<Row> above = new ArrayList<>();
    Row first = table.skipTo(row -> row.numbers() >= 2, above);
    if (first == null) {
      throw noPoints(above);
    }
    Optional<Header> header = header(above, first);
    PointColumns columns =
        header.map(Header::columns).orElseGet(() -> PointColumns.unnamed(first, file));
    for (Row row : above) {
      if (header.isEmpty()) {
        requireTitle(row, first);
      } else if (row.line() > header.get().row().line() && !columns.isSubheading(row)) {
        add(row, columns);
      }
    }
    if (header.isEmpty() && NumberedHeader.mayBe(first, 2)) {
      return belowNumberedHeader(first, columns);
    }
    return from(first, columns, header.map(found -> found.row().cells()).orElse(List.of()));
  }

  private PointList from(Row first, PointColumns columns, List<String> headings) {
    for (Row row = first; row != null; row = table.next()) {
      // Joined files repeat their header.
      if (!row.cells().equals(headings)) {
        add(row, columns);
      }
    }
    numbers.requireOneReading();
    return new PointList(xs.build().toArray(), ys.build().toArray());
  }

  /** Without an index, only the other rows can suggest whether 0,1 is a header or a point. */
  private PointList belowNumberedHeader(Row first, PointColumns columns) {
    Row next = table.next();
    while (next != null && next.comment()) {
      add(next, columns);
      next = table.next();
    }
    if (next == null) {
      return from(first, columns, List.of());
    }
    Optional<PointColumns> indexed = NumberedHeader.aboveIndex(first, next);
    if (indexed.isPresent()) {
      return from(next, indexed.get(), first.cells());
    }
    add(first, columns);
    boolean floats = true;
    for (Row row = next; row != null; row = table.next()) {
      add(row, columns);
      floats &= row.comment() || NumberedHeader.areFloats(row.cells());
    }
    numbers.requireOneReading();
    PointList all = new PointList(xs.build().toArray(), ys.build().toArray());
    double[] x = Arrays.copyOfRange(all.x(), 1, all.size());
    double[] y = Arrays.copyOfRange(all.y(), 1, all.size());
    boolean header = floats || NumberedHeader.isOutlier(0, x) || NumberedHeader.isOutlier(1, y);
    String reading =
        header
            ? " is taken for the header that pandas writes, and skipped. If it is a point, put a header x,y above it; if not, change it to x,y."
            : " is taken for a point. If it is the header that pandas writes, change it to x,y; if not, put a header x,y above it.";
    warnings.accept(file.describe(first.line(), quote(first) + reading));
    return header ? new PointList(x, y) : all;
  }

  /** The last line above the data that names the columns; failing that, such a comment. */
  private Optional<Header> header(List<Row> above, Row data) {
    for (int k = above.size() - 1; k >= 0; k--) {
      Row row = above.get(k);
      Optional<PointColumns> columns =
          row.comment() ? Optional.empty() : PointColumns.named(row, table.delimiter(), file);
      if (columns.isPresent()) {
        return Optional.of(new Header(row, columns.get()));
      }
    }
    for (int k = above.size() - 1; k >= 0; k--) {
      Row words = words(above.get(k));
      Optional<PointColumns> columns =
          words.width() == data.width()
              ? PointColumns.named(words, TextTable.BLANKS, file)
              : Optional.empty();
      if (columns.isPresent()) {
        return Optional.of(new Header(above.get(k), columns.get()));
      }
    }
    return Optional.empty();
  }

  /** A header typed by hand, as for numpy.savetxt, need not use the separator of the rows. */
  private static Row words(Row row) {
    String text = String.join(" ", row.cells());
    List<String> words = List.of(text.substring(text.indexOf(':') + 1).strip().split("[\\s,;|]+"));
    return new Row(row.line(), PointColumns.joinUnits(words), row.marker());
  }

  private void requireTitle(Row row, Row data) {
    if (PointColumns.mentionsYBeforeX(words(row))) {
      throw file.refuse(
          row.line(),
          "this suggests that x is not the first coordinate. Add a header that names each column, such as y,x.");
    }
    boolean header =
        row.numbers() == 0
            && (PointColumns.namesACoordinate(row)
                || (table.delimiter() != TextTable.BLANKS && row.width() == data.width()));
    if (!row.comment() && (header || !row.isTitleAbove(data))) {
      throw file.refuse(
          row.line(),
          quote(row)
              + " is neither a point nor a header that names the columns x and y. Correct it, or start the line with # if it is a title.");
    }
  }

  private void add(Row row, PointColumns columns) {
    boolean labelled = columns.x() > 0 && columns.y() > 0;
    if (row.comment()) {
      if (labelled
          && row.marker().equals("#")
          && row.cell(0).matches("\\d+")
          && row.numbers() > 2) {
        throw file.refuse(
            row.line(),
            "'#"
                + row.cell(0)
                + "' may name a point or start a comment. Remove the #, or put a space after it.");
      }
      return;
    }
    if (labelled && SUMMARY.matcher(row.cell(0)).matches()) {
      throw file.refuse(
          row.line(),
          TextTable.quote(row.cell(0))
              + " looks like a summary of the other rows. Remove it, or rename it if it is a point.");
    }
    double x = numbers.read(row, columns.x());
    double y = numbers.read(row, columns.y());
    // Between blanks, a missing value would shift the later ones into its place.
    if (row.width() > columns.width()
        || (row.width() < columns.width() && table.delimiter() == TextTable.BLANKS)) {
      throw file.refuse(
          row.line(),
          ("there are %s values, but the table has %s columns. Give one value for each"
                  + " column, quote text that holds the separator, and use decimal points between"
                  + " commas.")
              .formatted(row.width(), columns.width()));
    }
    if (!Double.isFinite(x) || !Double.isFinite(y)) {
      throw file.refuse(
          row.line(), "the point (" + x + ", " + y + ") is not finite. Correct or remove it.");
    }
    xs.add(x);
    ys.add(y);
  }

  private BadInputException noPoints(List<Row> rows) {
    String remedy = "Write one point a line, such as 0.5,1.25, below a header x,y.";
    for (TextTable.Row row : rows) {
      if (!row.comment() && String.join("", row.cells()).chars().anyMatch(Character::isDigit)) {
        return file.refuse(
            row.line(),
            quote(row) + " does not hold two numbers, nor does any other line. " + remedy);
      }
    }
    return file.refuse("holds no points. " + remedy);
  }

  private String quote(Row row) {
    return TextTable.quote(String.join(String.valueOf(table.delimiter()), row.cells()));
  }
}
