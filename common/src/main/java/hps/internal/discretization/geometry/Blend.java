package hps.internal.discretization.geometry;

import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * A triangle or a quadrilateral with curved edges, filled by transfinite interpolation (Gordon and
 * Hall 1973). A quadrilateral's own coordinates fill [-1, 1]^2. A triangle's are the barycentric
 * ones of its second and third corners; its first corner is its apex.
 *
 * @param corners counterclockwise
 * @param edges each from its corner to the next
 */
public record Blend(List<Vec> corners, List<Bulge> edges) {
  private static final int SAMPLES = 4;

  /**
   * How far a blend is from folding. Both are negative if it does.
   *
   * @param evenness the least Jacobian over the greatest
   * @param sine the least sine of the angle between the coordinate lines
   */
  public record Quality(double evenness, double sine) {}

  public boolean isTriangle() {
    return corners.size() == 3;
  }

  public CurvePoint onEdge(int edge, double t) {
    return edges.get(edge).at(corners.get(edge), corners.get((edge + 1) % corners.size()), t);
  }

  /** The same region, counted from another corner. */
  public Blend from(int corner) {
    List<Vec> points = new ArrayList<>(corners);
    List<Bulge> bulges = new ArrayList<>(edges);
    Collections.rotate(points, -corner);
    Collections.rotate(bulges, -corner);
    return new Blend(points, bulges);
  }

  public MapJet at(double u, double v) {
    return isTriangle() ? inTriangle(u, v) : inQuadrilateral(u, v);
  }

  private MapJet inQuadrilateral(double u, double v) {
    MapJet jet = MapJet.bilinear(corners, u, v);
    for (int edge = 0; edge < 4; edge++) {
      if (isCurved(edge)) {
        Vec along = Vec.of(edge % 2, edge < 2 ? 1 : -1, 0);
        Vec inward = along.turned();
        double[] weight = {
          (1 - inward.x() * u - inward.y() * v) / 2, -inward.x() / 2, -inward.y() / 2, 0, 0, 0
        };
        jet =
            jet.plus(
                weight,
                edges.get(edge).at(Vec.ZERO, Vec.ZERO, along.x() * u + along.y() * v),
                along);
      }
    }
    return jet;
  }

  /**
   * The two edges at the apex are joined by straight lines, which keeps a thin wedge or a cusp from
   * folding.
   */
  private MapJet inTriangle(double a, double b) {
    Vec first = corners.get(1).minus(corners.get(0));
    Vec second = corners.get(2).minus(corners.get(0));
    MapJet jet =
        new MapJet(
            corners.get(0).plus(first.times(a).plus(b, second)),
            first,
            second,
            Vec.ZERO,
            Vec.ZERO,
            Vec.ZERO);
    double c = 1 - a - b;
    if (isCurved(0)) {
      jet =
          jet.plus(
              new double[] {4 * a * c, 4 * (c - a), -4 * a, -8, -4, 0},
              edges.get(0).profile(1 - 2 * c),
              new Vec(2, 2));
    }
    if (isCurved(1)) {
      jet =
          jet.plus(
              new double[] {4 * a * b, 4 * b, 4 * a, 0, 4, 0},
              edges.get(1).profile(b - a),
              new Vec(-1, 1));
    }
    if (isCurved(2)) {
      jet =
          jet.plus(
              new double[] {4 * b * c, -4 * b, 4 * (c - b), 0, -4, -8},
              edges.get(2).profile(2 * c - 1),
              new Vec(-2, -2));
    }
    return jet;
  }

  /** From samples. At a cusp, a triangle's Jacobian may vanish toward the apex. */
  public Quality quality(boolean cusp) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    double sine = 1;
    // The Jacobian is linear across two straight edges, and nearly so toward an apex between two.
    int first = isCurved(0) || isCurved(2) ? SAMPLES : isTriangle() && isCurved(1) ? 2 : 1;
    int second = isCurved(1) || (!isTriangle() && isCurved(3)) ? SAMPLES : 1;
    for (int i = cusp ? 1 : 0; i <= first; i++) {
      for (int j = 0; j <= second; j++) {
        double r = (double) i / first;
        double s = (double) j / second;
        MapJet jet = isTriangle() ? at(r * (1 - s), r * s) : at(2 * r - 1, 2 * s - 1);
        least = Math.min(least, jet.jacobian() / (cusp ? r : 1));
        most = Math.max(most, Math.abs(jet.jacobian()));
        sine = Math.min(sine, jet.jacobian() / (jet.byU().length() * jet.byV().length()));
      }
    }
    return new Quality(least / most, sine);
  }

  private boolean isCurved(int edge) {
    return !edges.get(edge).isStraight();
  }

  /** A box that holds it. */
  public Envelope box() {
    Envelope box = new Envelope();
    for (int edge = 0; edge < corners.size(); edge++) {
      int samples = edges.get(edge).isStraight() ? 1 : 8;
      for (int k = 0; k < samples; k++) {
        box.expandToInclude(onEdge(edge, -1 + 2.0 * k / samples).position().around(0));
      }
    }
    box.expandBy(0.03 * box.getDiameter());
    return box;
  }
}
