package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.PointFiles;
import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads points in their three forms: listed, in a file, or evenly along a line or over a rectangle.
 */
public final class PointsReader {
  public static final int MAX_POINTS = 10_000_000;

  private final NameScope scope;
  private final FileAccess files;
  private final @Nullable String besideFile;
  private final InputWarnings warnings;
  private final Map<String, PointList> unswept = new HashMap<>();

  PointsReader(
      NameScope scope, FileAccess files, @Nullable String besideFile, InputWarnings warnings) {
    this.warnings = warnings;
    this.scope = scope;
    this.files = files;
    this.besideFile = besideFile;
  }

  /** Evenly spaced values with both ends exact; a single value is the first end. */
  public static double[] evenly(double from, double to, int count) {
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[k] = k == 0 ? from : k == count - 1 ? to : from + (to - from) * k / (count - 1);
    }
    return values;
  }

  PointList read(DocumentKey entry) {
    PointList points = unswept.get(entry.origin().key());
    if (points == null) {
      long before = scope.sweptReads();
      points = entry.supplied(PointList.class).orElseGet(() -> written(entry));
      if (points.size() > 0 && points.dimension() != scope.dimension()) {
        throw entry.refuse(
            "these points have %s coordinates; give %s"
                .formatted(points.dimension(), scope.dimension() == 2 ? "x and y" : "x, y and z"));
      }
      if (scope.sweptReads() == before) {
        unswept.put(entry.origin().key(), points);
      }
    }
    return points;
  }

  private PointList written(DocumentKey entry) {
    if (!entry.isPresent()) {
      return PointList.EMPTY;
    }
    if (entry.isList()) {
      return listed(entry.items());
    }
    if (!entry.isMapping()) {
      throw entry.expected("[[x, y], ...], {file: NAME} or {from: [x, y], to: [x, y], count: N}");
    }
    entry.allow("file", "from", "to", "count").exclude("file", "from", "to", "count");
    if (entry.has("file")) {
      DocumentKey file = entry.get("file");
      return PointFiles.read(
          files,
          StudyReader.locate(file, files, besideFile),
          scope.dimension(),
          file.origin(),
          warnings::add);
    }
    double[] from = scope.point(entry.get("from"), "a point [x, y]", "a point [x, y, z]");
    double[] to = scope.point(entry.get("to"), "a point [x, y]", "a point [x, y, z]");
    if (entry.get("count").isList()) {
      return lattice(from, to, entry.get("count"));
    }
    int count = scope.whole(entry.get("count"), 1, MAX_POINTS);
    return PointList.of(from.length, axis -> evenly(from[axis], to[axis], count));
  }

  /** Between two opposite corners, with the last axis fastest. */
  private PointList lattice(double[] from, double[] to, DocumentKey entry) {
    int[] counts =
        entry
            .tuple(
                from.length,
                "a count, or the counts [nx, ny%s] of a lattice,"
                    .formatted(from.length == 2 ? "" : ", nz"))
            .stream()
            .mapToInt(count -> scope.whole(count, 1, MAX_POINTS))
            .toArray();
    if (product(counts, 0) > MAX_POINTS) {
      throw entry.refuse("more than the limit of " + MAX_POINTS + " points; give smaller counts");
    }
    return PointList.of(
        from.length,
        axis -> {
          double[] line = evenly(from[axis], to[axis], counts[axis]);
          int stride = (int) product(counts, axis + 1);
          return IntStream.range(0, (int) product(counts, 0))
              .mapToDouble(k -> line[k / stride % line.length])
              .toArray();
        });
  }

  private static double product(int[] counts, int from) {
    return Arrays.stream(counts).skip(from).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  private PointList listed(List<DocumentKey> items) {
    String form = "a point in brackets of its own, as in [[0.3, 0.4%s]],";
    List<double[]> points =
        items.stream()
            .map(item -> scope.point(item, form.formatted(""), form.formatted(", 0.5")))
            .toList();
    return PointList.of(
        scope.dimension(), axis -> points.stream().mapToDouble(point -> point[axis]).toArray());
  }
}
