package hps.internal.input.format;

import hps.internal.input.format.TextTable.Row;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one table, with decimal points or decimal commas. Whether 1,500 has a
 * decimal mark shows only in the table as a whole, so {@link #requireOneReading} must follow the
 * last cell.
 */
final class TableNumbers {
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan|inf|infinity)");
  private static final Pattern COMMA = Pattern.compile("[+-]?\\d*+,\\d++([eEdD][+-]?\\d++)?");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([.,' \u2019])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d++)?");

  /** The first cell with one decimal mark, and whether any cell proves that it is one. */
  private static final class Mark {
    String cell = "";
    int line;
    boolean certain;

    void note(String text, int at) {
      if (line == 0) {
        cell = text;
        line = at;
      }
      certain = certain || !MAYBE_THOUSANDS.matcher(text).matches();
    }
  }

  private final InputFile file;
  private final TextTable table;
  private final char delimiter;
  private final Mark point = new Mark();
  private final Mark comma = new Mark();
  private boolean searched;
  private String grouping = "";

  TableNumbers(InputFile file, TextTable table) {
    this.table = table;
    this.file = file;
    this.delimiter = table.delimiter();
  }

  /** Whether the cell is a number in some notation. */
  static boolean isNumber(String cell) {
    String text = DecimalNumbers.plain(cell);
    return DecimalNumbers.parse(text).isPresent()
        || COMMA.matcher(text).matches()
        || GROUPED.matcher(text).matches()
        || NOT_FINITE.matcher(text).matches();
  }

  /** The number in a cell, which may be NaN or infinite; the column counts from 0. */
  double read(Row row, int column) {
    String cell = row.cell(column);
    String text = DecimalNumbers.plain(cell);
    if (MAYBE_THOUSANDS.matcher(text).matches()) {
      text = withoutProvenGrouping(text);
    }
    OptionalDouble value = DecimalNumbers.parse(text);
    if (value.isPresent()) {
      if (text.indexOf('.') >= 0) {
        point.note(text, row.line());
      }
      return value.getAsDouble();
    }
    Matcher grouped = GROUPED.matcher(text);
    if (COMMA.matcher(text).matches()) {
      comma.note(text, row.line());
      value = DecimalNumbers.parse(text.replace(',', '.'));
    } else if (grouped.matches()
        && !(delimiter == '\t' && cell.contains(" ") && !text.contains(","))) {
      // Between tabs, "1 500" may as well be two values.
      if (grouped.group(2) != null) {
        boolean decimalComma = grouped.group(2).equals(",");
        (decimalComma ? comma : point).note(text, row.line());
      }
      value = DecimalNumbers.parse(text.replace(grouped.group(1), "").replace(',', '.'));
    } else if (NOT_FINITE.matcher(text).matches()) {
      double size =
          text.toLowerCase(Locale.ROOT).endsWith("nan") ? Double.NaN : Double.POSITIVE_INFINITY;
      return text.startsWith("-") ? -size : size;
    }
    if (value.isPresent()) {
      return value.getAsDouble();
    }
    String fault =
        text.isEmpty()
            ? " is empty"
            : " holds " + TextTable.quote(cell) + ", which is not a number";
    String remedy =
        ". Write a plain number such as -1.5e3, or start the line with # if it is not data.";
    throw file.refuse(row.line(), "column " + (column + 1) + fault + remedy);
  }

  /** A number with both marks, anywhere in the table, shows which of them groups thousands. */
  private String withoutProvenGrouping(String text) {
    if (!searched) {
      searched = true;
      TextTable again = table.fromTheStart();
      for (Row row = again.next(); row != null && grouping.isEmpty(); row = again.next()) {
        for (String cell : row.comment() ? List.<String>of() : row.cells()) {
          if (cell.contains(",") && cell.contains(".")) {
            noteGrouping(DecimalNumbers.plain(cell), row.line());
          }
        }
      }
    }
    return grouping.isEmpty() ? text : text.replace(grouping, "");
  }

  private void noteGrouping(String text, int line) {
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      grouping = grouped.group(1);
      (grouping.equals(",") ? point : comma).note(text, line);
    }
  }

  void requireOneReading() {
    if (point.line > 0 && comma.line > 0) {
      throw file.refuse(
          comma.line,
          ("%s has a comma, but %s on line %s has a point. Use one decimal mark throughout,"
                  + " and no thousands separators.")
              .formatted(TextTable.quote(comma.cell), TextTable.quote(point.cell), point.line));
    }
    Mark unusual = delimiter == ';' ? point : comma;
    if (unusual.line > 0 && !unusual.certain) {
      throw file.refuse(
          unusual.line,
          TextTable.quote(unusual.cell)
              + " is ambiguous: its mark may be decimal or separate thousands. Write "
              + unusual.cell.replaceAll("[.,]", "")
              + " or "
              + unusual.cell
              + "0, whichever is meant, and use no thousands separators.");
    }
  }
}
