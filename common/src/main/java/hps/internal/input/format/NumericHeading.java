package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import java.util.List;
import java.util.function.Consumer;

/**
 * Decides whether a signal's first row of numbers is a header: the 0, 1, ... of pandas, or above a
 * single column any whole number, such as a count.
 */
final class NumericHeading {
  private final Row first;
  private final boolean numbered;

  // What the rows below show. Of two columns only the second counts, since times may be whole.
  private boolean wholeNumbers;
  private boolean floats;
  private boolean floatFormat;
  private boolean floatZero;

  NumericHeading(Row first) {
    this.first = first;
    numbered = NumberedHeader.mayBe(first, first.width());
  }

  private boolean isPossible() {
    return numbered || (first.width() == 1 && first.cell(0).matches("\\d+"));
  }

  void add(Row row) {
    if (row.line() == first.line() || !isPossible()) {
      return;
    }
    for (String cell :
        row.cells().subList(Math.min(row.width(), first.width() == 2 ? 1 : 0), row.width())) {
      boolean isFloat = NumberedHeader.areFloats(List.of(cell));
      floats |= isFloat;
      wholeNumbers |= !isFloat;
      floatFormat |= isFloat && NumberedHeader.showsFloatFormat(cell);
      floatZero |= cell.matches("-?0[.,]0+([eE][+-]?0+)?");
    }
  }

  /** From the values of all rows. A guess is told to the listener. */
  boolean isHeader(List<double[]> rows, Consumer<String> doubts) {
    if (!isPossible() || rows.size() < 2) {
      return false;
    }
    double number = rows.get(0)[0];
    boolean count = !numbered && number == rows.size() - 1;
    // Times that begin again at 0, or a third row beside those of times and values, settle it.
    if ((first.width() == 2 && rows.get(1)[0] <= 0)
        || (first.width() > 2 && rows.size() == 3)
        || (numbered && floatZero && !wholeNumbers)) {
      return true;
    }
    if (!count && wholeNumbers && (floats || !numbered)) {
      return false;
    }
    boolean header =
        count
            || (numbered
                ? floatFormat
                : NumberedHeader.isOutlier(
                    (int) number, rows.stream().skip(1).mapToDouble(row -> row[0]).toArray()));
    String names =
        first.width() == 1
            ? "the header amplitude"
            : first.width() == 2 ? "the header time,amplitude" : "a row of words";
    doubts.accept(
        "%s may be a sample, or a header such as pandas writes, and seems to be %s. If it is a sample, put %s above it; if not, put that in its place."
            .formatted(
                TextTable.quote(String.join(",", first.cells())),
                header ? "a header" : "a sample",
                names));
    return header;
  }
}
