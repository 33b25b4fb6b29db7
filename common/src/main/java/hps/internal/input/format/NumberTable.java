package hps.internal.input.format;

import hps.error.BadInputException;
import hps.internal.input.formula.KeyLocation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of numbers, from a file that may have others too. An empty cell is NaN.
 *
 * @param lines of each row in a text file; otherwise null
 */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
public record NumberTable(
    String location, KeyLocation origin, Map<String, double[]> columns, int @Nullable [] lines) {
  /** Reads the required columns, and those of the optional ones that the file has. */
  public static NumberTable read(
      FileAccess access,
      String location,
      KeyLocation origin,
      List<String> required,
      List<String> optional) {
    DataFormat format = DataFormat.of(access, location, origin);
    if (format != DataFormat.PARQUET) {
      return new HeadedTable(InputFile.of(access, location, origin), required, optional).read();
    }
    List<String> names = Stream.concat(required.stream(), optional.stream()).toList();
    Map<String, double[]> found =
        ServiceLoader.load(ParquetColumns.class, ParquetColumns.class.getClassLoader())
            .findFirst()
            .orElseThrow(
                () -> origin.refuse("Parquet is read only where Spark is on the class path"))
            .read(
                access,
                location,
                origin,
                heading ->
                    names.stream()
                        .anyMatch(
                            name ->
                                Headings.place(name, required, List.of(Headings.plain(heading)))
                                    == 0));
    List<String> given = List.copyOf(found.keySet());
    List<String> headings = given.stream().map(Headings::plain).toList();
    Map<String, double[]> columns = new HashMap<>();
    for (String name : names) {
      int place =
          given.contains(name) ? given.indexOf(name) : Headings.place(name, required, headings);
      if (place >= 0) {
        if (!given.contains(name) && headings.lastIndexOf(headings.get(place)) != place) {
          throw origin.refuse(
              "two columns of " + location + " are named " + name + ". Rename or remove one.");
        }
        columns.put(name, found.get(given.get(place)));
      }
    }
    for (String name : required) {
      if (!columns.containsKey(name)) {
        throw origin.refuse(
            "%s has no column named %s. It needs the columns %s."
                .formatted(location, name, String.join(",", required)));
      }
    }
    NumberTable table = new NumberTable(location, origin, columns, null);
    if (table.rows() == 0) {
      throw origin.refuse(location + " has no rows. Check that it is the right file.");
    }
    return table;
  }

  public int rows() {
    return columns.values().iterator().next().length;
  }

  public boolean has(String column) {
    return columns.containsKey(column);
  }

  public double get(String column, int row) {
    return columns.get(column)[row];
  }

  public BadInputException refuse(int row, String faultAndRemedy) {
    return origin.refuse(
        location
            + (lines == null ? ", row " + row : ", line " + lines[row])
            + ": "
            + faultAndRemedy);
  }
}
