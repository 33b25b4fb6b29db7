package hps.internal.input.format;

import hps.error.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits text into rows of cells, by the delimiter that it declares or that fits it best. */
final class TextTable {
  /** Stands for any run of spaces and tabs. */
  static final char BLANKS = ' ';

  /** How many lines may stand above the first row of numbers. */
  private static final int MAX_PREAMBLE = 10_000;

  private static final Pattern MISSING = Pattern.compile("(?i)n/?a|null|none|missing|no.?data");
  private static final String DELIMITERS = ";|\t, ";
  private static final int SNIFFED_ROWS = 100;
  private static final Pattern DECLARATION =
      Pattern.compile("(?i)\\s*+\"?sep=([^\\n\"])\"?[,; \\t]*+(?:\\n|$)");

  /** A spreadsheet's error value, such as #N/A, is a damaged row and no comment. */
  private static final Pattern COMMENT =
      Pattern.compile("(?!#(?:N/A|[A-Z/0]{3,8}[!?]|#{2,}+[,;\\t][-\\d#]))(?:#++|%++|!|//|```) ?");

  /** A line that is not blank. A comment's cells are those after its marker. */
  record Row(int line, List<String> cells, String marker) {
    boolean comment() {
      return !marker.isEmpty();
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    int width() {
      return cells.size();
    }

    int numbers() {
      return (int) cells.stream().filter(TableNumbers::isNumber).count();
    }

    /** Whether this, above the first full row, is a title and cannot be a mistyped row. */
    boolean isTitleAbove(Row data) {
      String first = cell(0);
      boolean words =
          !TableNumbers.isNumber(first)
              && !MISSING.matcher(first).matches()
              && first
                  .codePoints()
                  .filter(Character::isLetterOrDigit)
                  .limit(1)
                  .anyMatch(Character::isLetter);
      boolean rule = cells.stream().allMatch(cell -> cell.matches("[-=_*+]{3,}"));
      return rule
          || (words
              && (numbers() == 0
                  || (width() != data.width()
                      && 2 * numbers() <= width()
                      && TableNumbers.isNumber(data.cell(0)))));
    }
  }

  private final InputFile file;
  private final String text;
  private final char delimiter;
  private final Matcher comment;
  private int position;
  private int line = 1;

  TextTable(InputFile file, String text, char delimiter) {
    this.file = file;
    this.text = text;
    this.delimiter = delimiter;
    this.comment = COMMENT.matcher(text);
    Matcher declaration = DECLARATION.matcher(text);
    if (declaration.lookingAt()) {
      position = declaration.end();
      line += (int) declaration.group().chars().filter(c -> c == '\n').count();
    }
  }

  static TextTable of(InputFile file, String text) {
    Matcher declaration = DECLARATION.matcher(text);
    if (declaration.lookingAt()) {
      return new TextTable(file, text, declaration.group(1).charAt(0));
    }
    char best = BLANKS;
    double bestFit = 0;
    for (int k = 0; k < DELIMITERS.length(); k++) {
      char candidate = DELIMITERS.charAt(k);
      double fit = text.indexOf(candidate) < 0 ? 0 : new TextTable(file, text, candidate).fit();
      if (fit > bestFit) {
        best = candidate;
        bestFit = fit;
      }
    }
    return new TextTable(file, text, best);
  }

  /** A cell as a message shows it. */
  static String quote(String cell) {
    return "'" + (cell.length() > 40 ? cell.substring(0, 40) + "..." : cell) + "'";
  }

  /** Reads on to the first row of data, or to the end, and keeps the rows that it passes. */
  @Nullable Row skipTo(Predicate<Row> isData, List<Row> passed) {
    Row row = next();
    while (row != null && (row.comment() || !isData.test(row))) {
      if (passed.size() == MAX_PREAMBLE) {
        throw file.refuse(
            "has no row of plain numbers in its first "
                + MAX_PREAMBLE
                + " lines. Check that it is the right file, and remove any labels.");
      }
      passed.add(row);
      row = next();
    }
    return row;
  }

  TextTable fromTheStart() {
    return new TextTable(file, text, delimiter);
  }

  char delimiter() {
    return delimiter;
  }

  /** The next row, without empty cells at its end, or null after the last. */
  @Nullable Row next() {
    while (position < text.length()) {
      int first = line;
      skipPadding();
      String marker = comment.region(position, text.length()).lookingAt() ? comment.group() : "";
      position += marker.length();
      List<String> cells = cells(!marker.isEmpty());
      if (!cells.isEmpty()) {
        // A spreadsheet quotes a comment that holds the delimiter.
        return new Row(
            first, cells, cells.size() == 1 && cells.get(0).startsWith("# ") ? "# " : marker);
      }
    }
    return null;
  }

  /** How much of the first rows this delimiter turns into numbers. */
  private double fit() {
    double fit = 0;
    int rows = 0;
    try {
      for (Row row = next();
          row != null && rows < SNIFFED_ROWS && row.line() < MAX_PREAMBLE + SNIFFED_ROWS;
          row = next()) {
        int numbers = row.comment() ? 0 : row.numbers();
        if (numbers > 0 && (row.width() > 1 || delimiter == ';' || delimiter == BLANKS)) {
          fit +=
              (numbers > 1 ? 2 : 0)
                  + (double) numbers / row.width()
                  - (row.width() == 1 ? unsplit() : 0);
          rows++;
        }
      }
    } catch (BadInputException brokenQuotes) {
      return fit + Double.MIN_NORMAL; // Reported when the rows are read, if nothing fits better.
    }
    return fit;
  }

  /** A lone number speaks for a semicolon only if one ends its line. */
  private double unsplit() {
    return delimiter == ';' && !text.startsWith(";", position - 2) ? 1 : 0.1;
  }

  private List<String> cells(boolean inComment) {
    List<String> cells = new ArrayList<>();
    while (true) {
      skipPadding();
      cells.add(!inComment && peek() == '"' ? quotedCell() : plainCell());
      if (atRemark()) {
        while (peek() != '\n') {
          position++;
        }
      }
      if (peek() == '\n') {
        break;
      }
      position++;
    }
    position = Math.min(position + 1, text.length());
    line++;
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private String plainCell() {
    int start = position;
    while (!atCellEnd()) {
      position++;
    }
    return text.substring(start, position).strip();
  }

  private String quotedCell() {
    int start = position + 1;
    int end = text.indexOf('"', start);
    while (end >= 0 && text.startsWith("\"\"", end)) {
      end = text.indexOf('"', end + 2);
    }
    String cell = end < 0 ? "" : text.substring(start, end);
    // A cell may span lines, but a stray quote must not swallow the rows below it.
    List<String> below = cell.lines().skip(1).toList();
    if (end < 0 || below.stream().anyMatch(this::looksLikeRow)) {
      throw file.refuse(line, "a quotation mark is not closed on this line. Close or remove it.");
    }
    line += (int) cell.chars().filter(c -> c == '\n').count();
    position = end + 1;
    return (cell.replace("\"\"", "\"") + plainCell()).strip();
  }

  private boolean looksLikeRow(String part) {
    return Pattern.compile(Pattern.quote(String.valueOf(delimiter)))
            .splitAsStream(part)
            .filter(TableNumbers::isNumber)
            .count()
        > 1;
  }

  private boolean atCellEnd() {
    char c = peek();
    return c == '\n' || c == delimiter || (delimiter == BLANKS && isBlank(c)) || atRemark();
  }

  /** A # between blanks starts a remark; "Shot #1" and "Shot # 1" are names. */
  private boolean atRemark() {
    return peek() == '#'
        && position > 0
        && isBlank(text.charAt(position - 1))
        && text.startsWith(" ", position + 1)
        && (delimiter == BLANKS
            || (position > 1 && !Character.isLetter(text.charAt(position - 2))));
  }

  private void skipPadding() {
    while (isBlank(peek()) && (delimiter == BLANKS || peek() != delimiter)) {
      position++;
    }
  }

  private char peek() {
    return position < text.length() ? text.charAt(position) : '\n';
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || (c > 0x7f && Character.isSpaceChar(c));
  }
}
