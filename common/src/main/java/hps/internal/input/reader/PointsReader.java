package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.PointFiles;
import hps.internal.input.shape.PointList;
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
          files, StudyReader.locate(file, files, besideFile), file.origin(), warnings::add);
    }
    double[] from = scope.pair(entry.get("from"), "a point [x, y]");
    double[] to = scope.pair(entry.get("to"), "a point [x, y]");
    if (entry.get("count").isList()) {
      return lattice(from, to, entry.get("count"));
    }
    int count = scope.whole(entry.get("count"), 1, MAX_POINTS);
    return new PointList(evenly(from[0], to[0], count), evenly(from[1], to[1], count));
  }

  /** Between two opposite corners, with y fastest. */
  private PointList lattice(double[] from, double[] to, DocumentKey entry) {
    int[] counts =
        entry.pair("a count, or the counts [nx, ny] of a lattice,").stream()
            .mapToInt(count -> scope.whole(count, 1, MAX_POINTS))
            .toArray();
    if ((long) counts[0] * counts[1] > MAX_POINTS) {
      throw entry.refuse("more than the limit of " + MAX_POINTS + " points; give smaller counts");
    }
    double[] x = evenly(from[0], to[0], counts[0]);
    double[] y = evenly(from[1], to[1], counts[1]);
    int size = x.length * y.length;
    return new PointList(
        IntStream.range(0, size).mapToDouble(k -> x[k / y.length]).toArray(),
        IntStream.range(0, size).mapToDouble(k -> y[k % y.length]).toArray());
  }

  private PointList listed(List<DocumentKey> items) {
    double[] x = new double[items.size()];
    double[] y = new double[items.size()];
    for (int k = 0; k < x.length; k++) {
      double[] point =
          scope.pair(items.get(k), "a point in brackets of its own, as in [[0.3, 0.4]],");
      x[k] = point[0];
      y[k] = point[1];
    }
    return new PointList(x, y);
  }
}
