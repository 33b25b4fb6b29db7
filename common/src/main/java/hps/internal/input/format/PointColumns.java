package hps.internal.input.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which columns of a table hold the coordinates, counted from 0, and how many there are.
 *
 * @param ignoredDepth a column z or depth beside x and y in the plane, or -1
 */
record PointColumns(List<Integer> axes, int ignoredDepth, int width) {
  private static final String UNITS = "m|km|cm|mm|um|\u00b5m|nm|ft|feet|met(?:er|re)s?";
  private static final String FILLER =
      "(?:coord(?:inate)?|pos(?:ition)?|loc(?:ation)?|point|source|src|shot|receiver|rec|rcv|in|s|r|g)";
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*+)[)\\]]$");
  private static final Pattern UNIT = Pattern.compile("(?i)[(\\[]?(?:" + UNITS + "|-)?[)\\]]?");
  private static final Pattern NAME =
      Pattern.compile(
          "(%s?)[ _./-]*+(x|y|z|depth)[ _./-]*+(%s?)[ _./-]*+(%s)?"
              .formatted(FILLER, FILLER, UNITS));

  /** A heading that names a coordinate: plainly, as in "X (m)", or among words, as in "src_x". */
  private record Heading(int column, String axis, boolean plain, String unit) {}

  /**
   * The columns, if the row is a header that names x and another coordinate. In space it must name
   * all three.
   */
  static Optional<PointColumns> named(
      TextTable.Row row, char delimiter, int dimension, InputFile file) {
    List<String> cells = delimiter == TextTable.BLANKS ? joinUnits(row.cells()) : row.cells();
    List<Heading> headings = headings(cells);
    List<Heading> xs = best(headings, "x");
    List<Heading> ys = best(headings, "y");
    List<Heading> zs =
        best(headings, "z").isEmpty() ? best(headings, "depth") : best(headings, "z");
    List<List<Heading>> named = Stream.of(xs, ys, zs).filter(found -> !found.isEmpty()).toList();
    if (xs.isEmpty() || named.size() < 2) {
      return Optional.empty();
    }
    if (named.size() < dimension) {
      throw file.refuse(
          row.line(),
          "no column is named "
              + (ys.isEmpty() ? "y" : "z or depth")
              + ", but the domain has three dimensions. Give the columns x, y and z.");
    }
    List<Integer> axes = new ArrayList<>();
    Heading measured = xs.get(0);
    for (List<Heading> found : named.subList(0, dimension)) {
      Heading own = found.get(0);
      if (found.size() > 1) {
        throw file.refuse(
            row.line(),
            "columns %s and %s could both be %s. Rename or remove one."
                .formatted(own.column() + 1, found.get(1).column() + 1, own.axis()));
      }
      measured = measured.unit().isEmpty() ? own : measured;
      if (!own.unit().isEmpty() && !own.unit().equals(measured.unit())) {
        throw file.refuse(
            row.line(),
            "%s is in %s but %s in %s. Units are not converted: give both in the domain's unit."
                .formatted(measured.axis(), measured.unit(), own.axis(), own.unit()));
      }
      axes.add(own.column());
    }
    return Optional.of(
        new PointColumns(axes, named.size() > dimension ? zs.get(0).column() : -1, cells.size()));
  }

  /**
   * The columns of a table without a header, whose first row must hold just the coordinates as
   * numbers.
   */
  static PointColumns unnamed(TextTable.Row first, int dimension, InputFile file) {
    int[] numeric =
        IntStream.range(0, first.width())
            .filter(k -> TableNumbers.isNumber(first.cell(k)))
            .toArray();
    if (numeric.length < dimension) {
      throw file.refuse(
          first.line(),
          "there are %s numbers in %s, but the domain has three dimensions. Give x, y and z."
              .formatted(numeric.length, TextTable.quote(String.join(" ", first.cells()))));
    }
    if (numeric.length > dimension) {
      throw file.refuse(
          first.line(),
          ("there are %s numbers in %s, and no header says which are the coordinates. Add a"
                  + " first line that names the columns, %s.")
              .formatted(
                  numeric.length,
                  TextTable.quote(String.join(" ", first.cells())),
                  dimension == 2 ? "two of them x and y" : "three of them x, y and z"));
    }
    return new PointColumns(Arrays.stream(numeric).boxed().toList(), -1, first.width());
  }

  static boolean namesACoordinate(TextTable.Row row) {
    return !headings(row.cells()).isEmpty();
  }

  /** Whether words name y, z or depth first and x after it. */
  static boolean mentionsYBeforeX(TextTable.Row row) {
    List<Heading> headings = headings(row.cells());
    return headings.stream().anyMatch(heading -> heading.axis().equals("x"))
        && !headings.get(0).axis().equals("x");
  }

  /** Whether words name z or depth, and y after it. */
  static boolean mentionsZBeforeY(TextTable.Row row) {
    return headings(row.cells()).stream()
            .map(Heading::axis)
            .filter(axis -> !axis.equals("x"))
            .distinct()
            .toList()
            .indexOf("y")
        > 0;
  }

  /** Whether the row, just below a header, only gives units or underlines it. */
  boolean isSubheading(TextTable.Row row) {
    return row.numbers() == 0
        && axes.stream()
            .map(row::cell)
            .allMatch(
                cell ->
                    cell.matches("[-=:]{2,}") || (!cell.isEmpty() && UNIT.matcher(cell).matches()));
  }

  /** Between blanks, "x (m)" has come apart. */
  static List<String> joinUnits(List<String> cells) {
    return List.of(String.join("\n", cells).replaceAll("\n(?=[(\\[])", " ").split("\n", -1));
  }

  private static List<Heading> headings(List<String> cells) {
    List<Heading> headings = new ArrayList<>();
    for (int column = 0; column < cells.size(); column++) {
      String text =
          DecimalNumbers.plain(cells.get(column)).toLowerCase(Locale.ROOT).replaceAll("['\"]", "");
      Matcher brackets = BRACKETS.matcher(text);
      String unit = brackets.find() ? brackets.group(1).strip() : "";
      Matcher name = NAME.matcher(brackets.replaceFirst("").strip());
      if (name.matches()) {
        boolean plain = name.group(1).isEmpty() && name.group(3).isEmpty();
        headings.add(
            new Heading(
                column, name.group(2), plain, name.group(4) == null ? unit : name.group(4)));
      }
    }
    return headings;
  }

  private static List<Heading> best(List<Heading> headings, String axis) {
    List<Heading> all = headings.stream().filter(h -> h.axis().equals(axis)).toList();
    List<Heading> plain = all.stream().filter(Heading::plain).toList();
    return plain.isEmpty() ? all : plain;
  }
}
