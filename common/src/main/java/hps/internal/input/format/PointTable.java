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
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
  private final int dimension;
  private final String names;
  private final List<DoubleStream.Builder> coordinates;
  private boolean warnedOfDepth;

  private PointTable(InputFile file, TextTable table, int dimension, Consumer<String> warnings) {
    this.dimension = dimension;
    names = dimension == 2 ? "x,y" : "x,y,z";
    coordinates = Stream.generate(DoubleStream::builder).limit(dimension).toList();
    this.warnings = warnings;
    this.file = file;
    this.table = table;
    this.numbers = new TableNumbers(file, table);
  }

  static PointList read(InputFile file, int dimension, Consumer<String> warnings) {
    String text =
        TextFiles.read(
            file,
            MAX_BYTES,
            "Split the list, or save it as an [n, " + dimension + "] array with numpy.save.");
    return new PointTable(file, TextTable.of(file, text), dimension, warnings).points();
  }

  private PointList points() {
    List<Row> above = new ArrayList<>();
    Row first = table.skipTo(row -> row.numbers() >= 2, above);
    if (first == null) {
      throw noPoints(above);
    }
    Optional<Header> header = header(above, first);
    PointColumns columns =
        header.map(Header::columns).orElseGet(() -> PointColumns.unnamed(first, dimension, file));
    for (Row row : above) {
      if (header.isEmpty()) {
        requireTitle(row, first);
      } else if (row.line() > header.get().row().line() && !columns.isSubheading(row)) {
        add(row, columns);
      }
    }
    if (header.isEmpty() && NumberedHeader.mayBe(first, dimension)) {
      return belowNumberedHeader(first, columns);
    }
    PointList points =
        from(first, columns, header.map(found -> found.row().cells()).orElse(List.of()));
    if (header.isEmpty()
        && dimension == 3
        && first.cell(columns.axes().get(0)).matches("\\d+")
        && countsRows(points.x())) {
      warnings.accept(
          file.describe(
              first.line(),
              "the first column counts the rows, but is taken for x. If it is x, put a header x,y,z above it; if not, the points lack a coordinate."));
    }
    return points;
  }

  private static boolean countsRows(double[] column) {
    return column.length > 1
        && column[0] <= 1
        && IntStream.range(0, column.length).allMatch(k -> column[k] == column[0] + k);
  }

  private PointList collected() {
    numbers.requireOneReading();
    return PointList.of(dimension, axis -> coordinates.get(axis).build().toArray());
  }

  private PointList from(Row first, PointColumns columns, List<String> headings) {
    for (Row row = first; row != null; row = table.next()) {
      // Joined files repeat their header.
      if (!row.cells().equals(headings)) {
        add(row, columns);
      }
    }
    return collected();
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
    Optional<PointColumns> indexed = NumberedHeader.aboveIndex(first, next, dimension);
    if (indexed.isPresent()) {
      return from(next, indexed.get(), first.cells());
    }
    add(first, columns);
    boolean floats = true;
    for (Row row = next; row != null; row = table.next()) {
      add(row, columns);
      floats &= row.comment() || NumberedHeader.areFloats(row.cells());
    }
    PointList all = collected();
    PointList rest =
        PointList.of(dimension, axis -> Arrays.copyOfRange(all.along(axis), 1, all.size()));
    boolean header =
        floats
            || IntStream.range(0, dimension)
                .anyMatch(axis -> NumberedHeader.isOutlier(axis, rest.along(axis)));
    String reading =
        header
            ? " is taken for the header that pandas writes, and skipped. If it is a point, put a header x,y above it; if not, change it to x,y."
            : " is taken for a point. If it is the header that pandas writes, change it to x,y; if not, put a header x,y above it.";
    warnings.accept(file.describe(first.line(), quote(first) + reading.replace("x,y", names)));
    return header ? rest : all;
  }

  /** The last line above the data that names the columns; failing that, such a comment. */
  private Optional<Header> header(List<Row> above, Row data) {
    for (int k = above.size() - 1; k >= 0; k--) {
      Row row = above.get(k);
      Optional<PointColumns> columns =
          row.comment()
              ? Optional.empty()
              : PointColumns.named(row, table.delimiter(), dimension, file);
      if (columns.isPresent()) {
        return Optional.of(new Header(row, columns.get()));
      }
    }
    for (int k = above.size() - 1; k >= 0; k--) {
      Row words = words(above.get(k));
      Optional<PointColumns> columns =
          words.width() == data.width()
              ? PointColumns.named(words, TextTable.BLANKS, dimension, file)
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
          "this suggests that x is not the first coordinate. Add a header that names each column, such as "
              + (dimension == 2 ? "y,x." : "y,x,z."));
    }
    if (dimension == 3 && PointColumns.mentionsZBeforeY(words(row))) {
      throw file.refuse(
          row.line(),
          "this suggests that z is not the last coordinate. Add a header that names each column, such as x,z,y.");
    }
    boolean header =
        row.numbers() == 0
            && (PointColumns.namesACoordinate(row)
                || (table.delimiter() != TextTable.BLANKS && row.width() == data.width()));
    if (!row.comment() && (header || !row.isTitleAbove(data))) {
      throw file.refuse(
          row.line(),
          quote(row)
              + " is neither a point nor a header that names the columns "
              + (dimension == 2 ? "x and y" : "x, y and z")
              + ". Correct it, or start the line with # if it is a title.");
    }
  }

  private void add(Row row, PointColumns columns) {
    boolean labelled = !columns.axes().contains(0);
    if (row.comment()) {
      if (labelled
          && row.marker().equals("#")
          && row.cell(0).matches("\\d+")
          && row.numbers() > dimension) {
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
    double[] point = new double[dimension];
    Arrays.setAll(point, axis -> numbers.read(row, columns.axes().get(axis)));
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
    for (int axis = 0; axis < dimension; axis++) {
      if (!Double.isFinite(point[axis])) {
        throw file.refuse(
            row.line(),
            "the point "
                + Arrays.stream(point)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining(", ", "(", ")"))
                + " is not finite. Correct or remove it.");
      }
      coordinates.get(axis).add(point[axis]);
    }
    if (!warnedOfDepth
        && columns.ignoredDepth() >= 0
        && row.cell(columns.ignoredDepth()).matches("[^eEdD]*[1-9].*")) {
      warnedOfDepth = true;
      warnings.accept(
          file.describe(
              row.line(),
              "column %s gives a third coordinate, which is ignored, since the domain has only x and y. If it is the problem's y, remove the column y; if not, remove this one, or give domain.z."
                  .formatted(columns.ignoredDepth() + 1)));
    }
  }

  private BadInputException noPoints(List<Row> rows) {
    String remedy =
        "Write one point a line, such as %s, below a header %s."
            .formatted(dimension == 2 ? "0.5,1.25" : "0.5,1.25,2", names);
    for (TextTable.Row row : rows) {
      if (!row.comment() && String.join("", row.cells()).chars().anyMatch(Character::isDigit)) {
        return file.refuse(
            row.line(),
            quote(row)
                + " does not hold "
                + (dimension == 2 ? "two" : "three")
                + " numbers, nor does any other line. "
                + remedy);
      }
    }
    return file.refuse("holds no points. " + remedy);
  }

  private String quote(Row row) {
    return TextTable.quote(String.join(String.valueOf(table.delimiter()), row.cells()));
  }
}
