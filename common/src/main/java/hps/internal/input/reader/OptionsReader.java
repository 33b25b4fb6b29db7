package hps.internal.input.reader;

import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.SolverOptions;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The {@code solver} and {@code output} sections. */
final class OptionsReader {
  private static final int MAX_LATTICE_SIDE = 1_000_000;
  private static final int MAX_ANGLES = 1_000_000;
  private static final Pattern SIZE =
      Pattern.compile("(\\d++(?:\\.\\d++)?) *+(?:([kmgt])(?:i?b)?|b)");

  private OptionsReader() {}

  static SolverOptions solver(DocumentKey entry, NameScope scope) {
    entry.allow("maps", "task_memory", "estimate", "compression");
    SolverOptions usual = SolverOptions.DEFAULT;
    return new SolverOptions(
        entry.has("maps") ? entry.get("maps").choice(SolverOptions.Maps.values()) : usual.maps(),
        entry.has("task_memory") ? bytes(entry.get("task_memory"), scope) : usual.taskMemory(),
        entry.get("estimate").flag(usual.estimate()),
        entry.has("compression")
            ? compression(entry.get("compression"), scope)
            : usual.compression());
  }

  private static double compression(DocumentKey entry, NameScope scope) {
    String form = "a tolerance from 1e-14 to 1e-3, such as 1e-10, or 0 for no compression";
    if (entry.text(form).matches("(?i)true|false|yes|no|on|off")) {
      throw entry.expected(form);
    }
    double tolerance = scope.real(entry);
    if (tolerance != 0 && !(tolerance >= 1e-14 && tolerance <= 1e-3)) {
      throw entry.expected(form);
    }
    return tolerance;
  }

  private static long bytes(DocumentKey entry, NameScope scope) {
    String form = "a size such as 512m or 2g, or a number of bytes";
    String text = entry.text(form).toLowerCase(Locale.ROOT);
    Matcher size = SIZE.matcher(text);
    double bytes;
    if (size.matches()) {
      int power = size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2));
      bytes = Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    } else {
      bytes = text.matches("[-\\d., ]++[a-z]++") ? 0 : scope.real(entry);
    }
    if (bytes < 1 || bytes > 0x1p60) {
      throw entry.expected(form);
    }
    return (long) bytes;
  }

  static OutputRequest output(DocumentKey entry, NameScope scope, PointsReader points) {
    entry.allow(
        "points",
        "grid",
        "gradient",
        "formats",
        "part",
        "mesh",
        "medium",
        "depth",
        "integrals",
        "far_field");
    if (entry.get("medium").flag(false)) {
      entry.get("grid").require("output.medium is drawn on the grid; give one such as [800, 800]");
    }
    int[] grid =
        entry.has("grid")
            ? scope.counts(
                entry.get("grid"), scope.dimension() == 2 ? 800 : 80, 2, MAX_LATTICE_SIDE)
            : new int[3];
    return new OutputRequest(
        points.read(entry.get("points")),
        grid[0],
        grid[1],
        grid[2],
        entry.get("gradient").flag(false),
        entry.get("formats").items().stream()
            .map(item -> item.choice(OutputRequest.Format.values()))
            .collect(Collectors.toUnmodifiableSet()),
        entry.has("part")
            ? entry.get("part").choice(OutputRequest.Part.values())
            : OutputRequest.Part.RE,
        entry.get("mesh").flag(false),
        entry.get("medium").flag(false),
        entry.get("depth").flag(false),
        IntegralsReader.read(entry.get("integrals"), scope),
        entry.has("far_field") ? angles(entry.get("far_field"), scope) : 0);
  }

  private static int angles(DocumentKey entry, NameScope scope) {
    if (!entry.isMapping()) {
      throw entry.expected("the number of angles, such as {count: 360}");
    }
    DocumentKey count = entry.allow("count").get("count").require("give the number of angles");
    return scope.whole(count, 1, MAX_ANGLES);
  }
}
