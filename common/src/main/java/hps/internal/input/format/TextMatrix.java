package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The numbers of a text grid, in the order of the file, and the shape that they make. */
final class TextMatrix {
  private static final long MAX_BYTES = 128L << 20;

  private final InputFile file;
  private final GridSpec spec;
  private final double[] values;
  private final int width;
  private int rows;
  private @Nullable Row ragged;

  private TextMatrix(InputFile file, GridSpec spec, TextTable table) {
    this.file = file;
    this.spec = spec;
    Row first = firstRow(table);
    width = first.width();
    TableNumbers numbers = new TableNumbers(file, table);
    DoubleStream.Builder all = DoubleStream.builder();
    boolean numbered = !spec.hasShape() && NumberedHeader.mayBe(first, width);
    // A short row such as 0,1 may well hold samples, so it takes more evidence.
    boolean evident = width > 3;
    for (Row row = first; row != null; row = table.next()) {
      if (!row.comment()) {
        numbered = numbered && (rows == 0 || NumberedHeader.areFloats(row.cells()));
        evident =
            evident
                || (numbered && row.cells().stream().anyMatch(NumberedHeader::showsFloatFormat));
        for (int column = 0; column < row.width(); column++) {
          all.add(numbers.read(row, column));
        }
        if (ragged == null && row.width() != width) {
          ragged = row;
        }
        rows++;
      }
    }
    if (numbered && evident && rows > 1) {
      throw file.refuse(
          first.line(),
          "this row numbers the columns, as the header that pandas writes does. Remove it, or give the shape if it holds samples.");
    }
    numbers.requireOneReading();
    values = all.build().toArray();
  }

  static TextMatrix read(InputFile file, GridSpec spec) {
    String text =
        TextFiles.read(
            file,
            MAX_BYTES,
            "Save the grid with numpy.save or as raw floats, which may have any size.");
    TextTable table = TextTable.of(file, text);
    TextMatrix matrix = new TextMatrix(file, spec, table);
    if (table.delimiter() == ','
        && matrix.rows == spec.samples()
        && matrix.values.length > matrix.rows
        && matrix.values.length <= 2L * matrix.rows
        && text.indexOf('.') < 0) {
      // The shape shows one value a line, so the commas are decimal.
      matrix = new TextMatrix(file, spec, new TextTable(file, text, TextTable.BLANKS));
    }
    matrix.requireShape();
    return matrix;
  }

  double[] values() {
    return values;
  }

  int nx() {
    return spec.hasShape() ? spec.count(0) : spec.xFastest() ? width : rows;
  }

  int ny() {
    return values.length / nx();
  }

  /** Passes titles and headings, but nothing that could be a row with a mistake in it. */
  private Row firstRow(TextTable table) {
    List<Row> above = new ArrayList<>();
    Row row = table.skipTo(next -> next.numbers() == next.width(), above);
    above.removeIf(Row::comment);
    for (Row words : above) {
      if (words.cell(0).equalsIgnoreCase("ncols")) {
        throw file.refuse(
            words.line(),
            "this is an ESRI grid. Remove its header and give layout: x-fastest; its rows run from north to south.");
      } else if (words.width() > 2
          && PointColumns.named(words, table.delimiter(), 2, file).isPresent()) {
        throw file.refuse(
            words.line(),
            "the header shows a list of points. Give the values alone, one row for each x.");
      } else if (row == null ? words.numbers() > 0 : !words.isTitleAbove(row)) {
        TableNumbers numbers = new TableNumbers(file, table);
        for (int column = 0; column < words.width(); column++) {
          numbers.read(words, column); // Refuses the first cell that is no number.
        }
      }
    }
    if (row == null) {
      throw file.refuse(
          "holds no row of numbers. Write one row for each x, or give its true format.");
    }
    return row;
  }

  private void requireShape() {
    int lines = spec.xFastest() ? spec.count(1) : spec.count(0);
    int length = spec.xFastest() ? spec.count(0) : spec.count(1);
    boolean complete = values.length == spec.samples();
    boolean table = ragged == null && (!spec.hasShape() || (rows == lines && width == length));
    boolean sequence = complete && (rows == 1 || rows == values.length);
    boolean transposed = ragged == null && rows == length && width == lines;
    // Fortran wraps long rows; only a stated layout says that line ends mean nothing.
    boolean wrapped = complete && spec.layout() != null && !transposed && rows != lines;
    if (table || sequence || wrapped) {
      return;
    }
    String ifWrapped =
        complete && rows != lines ? " If lines are merely wrapped, state the layout." : "";
    if (ragged != null) {
      throw file.refuse(
          ragged.line(),
          "this row has %s values, but the first has %s. Make all rows equally long.%s"
              .formatted(ragged.width(), width, ifWrapped));
    }
    String layout = spec.xFastest() ? "x, give layout: y-fastest." : "y, give layout: x-fastest.";
    String remedy =
        transposed
            ? "If a row is one " + layout
            : "Correct the shape, or remove any row or column of labels." + ifWrapped;
    throw file.refuse(
        "has %s rows of %s (%s values), but %s needs %s rows of %s (%s values). %s"
            .formatted(
                rows, width, values.length, spec.shape(), lines, length, spec.samples(), remedy));
  }
}
