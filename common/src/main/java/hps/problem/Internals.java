package hps.problem;

import hps.internal.format.FileAccess;
import hps.internal.model.PointList;
import hps.internal.model.Study;
import hps.internal.reader.Document;
import hps.internal.reader.OpenGrids;
import java.util.Map;

/** Not API: the solver's way into this package, which may change in any release. */
public final class Internals {
  private Internals() {}

  /** The checked form of a problem. */
  public static Study study(Problem problem) {
    return problem.study();
  }

  /** The points' arrays, not copied. */
  public static PointList pointList(Points points) {
    return points.list();
  }

  /** Checks a document, with some defined names replaced. */
  public static Problem problem(Document document, FileAccess files, Map<String, String> sets) {
    return new Problem(document, files, sets, new OpenGrids());
  }
}
