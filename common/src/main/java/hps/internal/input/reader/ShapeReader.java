package hps.internal.input.reader;

import hps.internal.input.formula.Digests;
import hps.internal.input.formula.Formula;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.Discs;
import hps.internal.input.shape.Loop;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Shape;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One entry of the {@code shapes} section. */
final class ShapeReader {
  private static final int MOST_CIRCLES = 1_000_000;
  private static final int MOST_VERTICES = 1_000_000;

  /** The corners of a polygon. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Corners(double[] x, double[] y) implements Loop.CurveSource {
    @Override
    public List<Curve> curves() {
      return IntStream.range(0, x.length)
          .<Curve>mapToObj(k -> new StraightLine(corner(k), corner((k + 1) % x.length)))
          .toList();
    }

    Vec corner(int k) {
      return new Vec(x[k], y[k]);
    }
  }

  private ShapeReader() {}

  static Shape read(DocumentKey entry, NameScope scope, PointsReader points) {
    entry.require("give a circle, a polygon or a curve").allow("circle", "polygon", "curve");
    if (entry.keys().size() != 1) {
      throw entry.refuse("give one of circle, polygon and curve; name each shape on its own");
    }
    DocumentKey own = entry.get(entry.keys().get(0));
    return entry.has("circle")
        ? discs(own, scope, points)
        : simple(entry.has("polygon") ? polygon(own, points.read(own)) : curve(own, scope), own);
  }

  private static Shape discs(DocumentKey entry, NameScope scope, PointsReader points) {
    entry.allow("center", "centers", "radius").exclude("center", "centers");
    PointList centres;
    if (entry.has("centers")) {
      centres = points.read(entry.get("centers"));
    } else {
      double[] centre = scope.pair(entry.get("center"), "a point [x, y]");
      centres = new PointList(new double[] {centre[0]}, new double[] {centre[1]});
    }
    if (centres.size() == 0 || centres.size() > MOST_CIRCLES) {
      throw entry
          .get("centers")
          .refuse(
              centres.size() == 0
                  ? "there are no points, so the shape is empty; give some"
                  : "more than the limit of " + MOST_CIRCLES + " circles");
    }
    double[] radii = radii(entry.get("radius"), scope, centres);
    return new Discs(
        Digests.of("discs", centres.x(), centres.y(), radii), centres.x(), centres.y(), radii);
  }

  /** One for each centre, from a list or from a formula of the centre. */
  private static double[] radii(DocumentKey entry, NameScope scope, PointList centres) {
    double[] radii =
        entry.isList()
            ? entry.items().stream().mapToDouble(scope::real).toArray()
            : scope.realAt(entry, centres);
    if (radii.length != centres.size()) {
      throw entry.refuse(
          "%s radii for %s centers; give one, or one for each"
              .formatted(radii.length, centres.size()));
    }
    for (double radius : radii) {
      if (!(radius > 0)) {
        throw entry.refuse(
            "a circle of radius " + Formula.show(radius) + " is empty; give a positive radius");
      }
    }
    return radii;
  }

  private static Loop polygon(DocumentKey entry, PointList points) {
    Corners given = new Corners(points.x(), points.y());
    int n = points.size();
    // A list may repeat a point, as one that ends with its first does.
    int[] kept =
        IntStream.range(0, n)
            .filter(k -> given.corner(k).distance(given.corner((k + 1) % n)) > 0)
            .toArray();
    if (kept.length < 3 || kept.length > MOST_VERTICES) {
      throw entry.refuse(
          kept.length < 3
              ? "a polygon with fewer than three corners is empty; give more points"
              : "more than the limit of " + MOST_VERTICES + " corners");
    }
    Corners corners =
        new Corners(
            Arrays.stream(kept).mapToDouble(k -> given.x[k]).toArray(),
            Arrays.stream(kept).mapToDouble(k -> given.y[k]).toArray());
    Vec first = corners.corner(0);
    Vec side = corners.corner(1).minus(first).unit();
    if (IntStream.range(2, kept.length)
        .mapToObj(k -> corners.corner(k).minus(first))
        .allMatch(to -> Math.abs(side.cross(to)) <= 1e-14 * to.length())) {
      throw entry.refuse(
          "its points lie on one line, so the polygon is empty; add the corners that close it");
    }
    return new Loop(Digests.of("polygon", corners.x, corners.y), corners);
  }

  private static Loop curve(DocumentKey entry, NameScope scope) {
    entry.allow("x", "y");
    Formula x = scope.ofCurveParameter(entry.get("x"));
    Formula y = scope.ofCurveParameter(entry.get("y"));
    return new Loop(
        Digests.of("curve " + x.canonical() + " " + y.canonical()),
        new ParametricCurve(x, y, entry.origin()));
  }

  private static Loop simple(Loop loop, DocumentKey entry) {
    Vec place = loop.selfIntersection();
    if (place != null) {
      throw entry.refuse(
          "the outline intersects itself near "
              + place
              + "; go round it once and in order, or make it two shapes");
    }
    return loop;
  }
}
