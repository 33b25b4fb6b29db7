package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The header 0, 1, ... that pandas writes for columns without names, and that looks like data. */
final class NumberedHeader {
  private NumberedHeader() {}

  /** Whether the row's numbers are 0, 1, ... up to a count, written just so. */
  static boolean mayBe(Row row, int columns) {
    return row.numbers() == columns
        && IntStream.range(0, columns)
            .allMatch(k -> row.cell(row.width() - columns + k).equals(Integer.toString(k)));
  }

  /** The columns of the coordinates, if an index in the next row proves this one a header. */
  static Optional<PointColumns> aboveIndex(Row header, Row next, int dimension) {
    int width = next.width();
    boolean indexed =
        width == header.width()
            ? next.numbers() > dimension || (header.cell(0).isEmpty() && !next.cell(0).isEmpty())
            : width == header.width() + 1 && next.cell(0).equals("0");
    return indexed
        ? Optional.of(
            new PointColumns(IntStream.range(width - dimension, width).boxed().toList(), -1, width))
        : Optional.empty();
  }

  /** pandas writes every float with a decimal mark or an exponent, even a whole one. */
  static boolean areFloats(List<String> cells) {
    return cells.stream().noneMatch(cell -> cell.matches("[+-]?\\d++"));
  }

  /**
   * Whether a cell shows a writer that would not write a bare 0: it has a needless zero, or more
   * than the six digits of %g.
   */
  static boolean showsFloatFormat(String cell) {
    String mantissa = cell.replaceFirst("[eEdD].*", "");
    return mantissa.matches(".*[.,]\\d*0")
        || mantissa.replaceAll("\\D", "").replaceFirst("^0+", "").length() > 6;
  }

  /** Whether a column's number lies farther from its coordinates than those do from each other. */
  static boolean isOutlier(int number, double[] coordinates) {
    DoubleSummaryStatistics range = Arrays.stream(coordinates).summaryStatistics();
    double reach = Math.max(1, range.getMax() - range.getMin());
    return number < range.getMin() - reach || number > range.getMax() + reach;
  }
}
