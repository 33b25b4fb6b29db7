package hps.internal.input.format;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The ways in which people name a table's columns. */
final class Headings {
  private static final Pattern UNIT = Pattern.compile("\\s*[(\\[][^()\\[\\]]*[)\\]]$");
  private static final Map<String, List<String>> SYNONYMS =
      Map.of(
          "y",
          List.of("z", "depth"),
          "z",
          List.of("depth"),
          "re",
          List.of("real"),
          "im",
          List.of("imag", "imaginary"),
          "weight",
          List.of("weights"),
          "time",
          List.of("t", "times", "twt"),
          "amplitude",
          List.of("amp", "value", "wavelet"));

  private Headings() {}

  /** In lower case, without quotes or a unit in brackets. */
  static String plain(String heading) {
    return UNIT.matcher(DecimalNumbers.plain(heading))
        .replaceFirst("")
        .replaceAll("['\"]", "")
        .replace(' ', '_')
        .toLowerCase(Locale.ROOT);
  }

  /**
   * Where a name, or else a synonym, is among some plain headings; -1 if nowhere. Where z is
   * required, nothing stands for y.
   */
  static int place(String name, List<String> required, List<String> headings) {
    if (name.equals("y") && required.contains("z")) {
      return headings.indexOf(name);
    }
    return Stream.concat(
            Stream.of(name.toLowerCase(Locale.ROOT)),
            SYNONYMS.getOrDefault(name, List.of()).stream())
        .mapToInt(headings::indexOf)
        .filter(place -> place >= 0)
        .findFirst()
        .orElse(-1);
  }
}
