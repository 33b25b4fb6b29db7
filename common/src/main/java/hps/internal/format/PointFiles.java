package hps.internal.format;

import hps.error.BadInputException;
import hps.internal.format.TextTable.Row;
import hps.internal.formula.Origin;
import hps.internal.model.PointList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Reads lists of points from text tables and NumPy arrays. No row is dropped in silence. */
public final class PointFiles {
  private static final long MAX_BYTES = 256L << 20;
  private static final int MAX_POINTS_IN_ARRAY = 1 << 24;

  private PointFiles() {}

  /** The points of a file, in its order; there is at least one, and all are finite. */
  public static PointList read(FileAccess access, String location, Origin origin) {
    InputFile file = InputFile.of(access, location, origin);
    return file.startsWith(NpyHeader.MAGIC) ? fromArray(file) : fromTable(file);
  }

  private static PointList fromArray(InputFile file) {
    NpyHeader header = NpyHeader.read(file);
    List<Integer> shape = header.shape();
    if (shape.size() != 2 || shape.get(1) != 2) {
      throw file.refuse(
          "has the shape " + shape + ", but points need [n, 2]. Save numpy.column_stack([x, y]).");
    }
    int count = shape.get(0);
    if (count > MAX_POINTS_IN_ARRAY) {
      throw file.refuse(
          "has "
              + count
              + " points, more than the limit of "
              + MAX_POINTS_IN_ARRAY
              + ". Split the list.");
    }
    Storage storage = header.storage(count, 2, header.fortranOrder());
    double[] x = new double[count];
    double[] y = new double[count];
    storage.scan(
        file,
        (i, j, value) -> {
          if (!Double.isFinite(value)) {
            throw file.refuse(
                "holds " + value + " at [" + i + ", " + j + "]. Correct or remove that point.");
          }
          (j == 0 ? x : y)[i] = value;
        });
    return new PointList(x, y);
  }

  private static PointList fromTable(InputFile file) {
    TextTable table =
        TextTable.of(
            file,
            TextFiles.read(
                file, MAX_BYTES, "Split the list, or save it as an [n, 2] array with numpy.save."));
    List<Row> above = new ArrayList<>();
    Row row = table.next();
    // Words end at a header, if there is one; a title above it may hold numbers.
    while (row != null && (row.comment() || !startsData(row))) {
      above.add(row);
      row = table.next();
    }
    if (row == null) {
      throw noPoints(file, above);
    }
    Optional<Header> header = header(above, row, table.delimiter(), file);
    PointColumns columns =
        header.isPresent() ? header.get().columns() : PointColumns.unnamed(row, file);
    CellNumbers numbers = new CellNumbers(file, table.delimiter());
    for (Row skipped : above) {
      if (header.isEmpty()) {
        requireTitle(skipped, row, table.delimiter(), file);
      } else if (!skipped.comment()
          && skipped.line() > header.get().row().line()
          && !columns.isSubheading(skipped)) {
        point(skipped, columns, numbers, file);
      }
    }
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    List<String> headings = header.map(found -> found.row().cells()).orElse(List.of());
    for (; row != null; row = table.next()) {
      // Joined files repeat their header.
      if (!row.comment() && !row.cells().equals(headings)) {
        double[] point = point(row, columns, numbers, file);
        x.add(point[0]);
        y.add(point[1]);
      }
    }
    numbers.requireOneReading();
    return new PointList(x.build().toArray(), y.build().toArray());
  }

  private record Header(Row row, PointColumns columns) {}

  private static boolean startsData(Row row) {
    return row.numbers() >= 2;
  }

  /** The last line above the data that names the columns. NumPy writes it as a comment. */
  private static Optional<Header> header(
      List<Row> above, Row data, char delimiter, InputFile file) {
    Optional<Header> commented = Optional.empty();
    for (int k = above.size() - 1; k >= 0; k--) {
      Row row = above.get(k);
      Optional<Header> found =
          PointColumns.named(row, delimiter, file).map(columns -> new Header(row, columns));
      if (found.isPresent() && !row.comment()) {
        return found;
      } else if (commented.isEmpty()) {
        commented = found.filter(header -> header.columns().width() == data.width());
      }
    }
    return commented;
  }

  private static void requireTitle(Row row, Row data, char delimiter, InputFile file) {
    if (row.comment()) {
      return;
    }
    boolean header =
        row.numbers() == 0
            && (PointColumns.namesACoordinate(row)
                || (delimiter != TextTable.BLANKS && row.width() == data.width()));
    if (header || !row.isTitleAbove(data)) {
      throw file.refuse(
          row.line(),
          TextTable.quote(String.join(String.valueOf(delimiter), row.cells()))
              + " is neither a point nor a header that names the columns x and y. Correct it, or start the line with # if it is a title.");
    }
  }

  private static double[] point(
      Row row, PointColumns columns, CellNumbers numbers, InputFile file) {
    double[] point = {numbers.read(row, columns.x()), numbers.read(row, columns.y())};
    if (row.width() > columns.width()) {
      throw file.refuse(
          row.line(),
          "there are "
              + row.width()
              + " values, but the table has "
              + columns.width()
              + " columns. Name every column in the header, quote text that holds the separator, and use decimal points between commas.");
    }
    if (!Double.isFinite(point[0]) || !Double.isFinite(point[1])) {
      throw file.refuse(
          row.line(),
          "the point (" + point[0] + ", " + point[1] + ") is not finite. Correct or remove it.");
    }
    return point;
  }

  private static BadInputException noPoints(InputFile file, List<Row> rows) {
    String remedy = "Write one point a line, such as 0.5,1.25, below a header x,y.";
    return rows.stream()
        .filter(
            row ->
                !row.comment()
                    && row.cells().stream()
                        .anyMatch(cell -> cell.chars().anyMatch(Character::isDigit)))
        .findFirst()
        .map(
            row ->
                file.refuse(
                    row.line(),
                    TextTable.quote(String.join(" ", row.cells()))
                        + " does not hold two numbers, nor does any other line. "
                        + remedy))
        .orElseGet(() -> file.refuse("holds no points. " + remedy));
  }
}
