package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.Segmentation.Segment;
import hps.internal.discretization.geometry.Blend;
import hps.internal.input.shape.Vec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Adds points to a triangulation until its edges are short enough, in the manner of Chew and
 * Ruppert.
 */
final class DelaunayRefinement {
  /** The diagonal of a quadrilateral is no edge in the end, and may be as long as a square's. */
  private static final double DIAGONAL = 1.7;

  /** A point that sees a segment under a wider angle than this is too close to it. */
  private static final double ENCROACHING = Math.toRadians(120);

  private static final double ENCROACHING_ON_THE_LATTICE = Math.toRadians(150);

  /** Two arcs that meet at a wider angle leave a triangle between them nearly singular there. */
  private static final double WIDEST = Math.toRadians(150);

  private final CurvedTriangulation triangles;
  private final ConstrainedDelaunay mesh;
  private final SizeField sizes;

  private DelaunayRefinement(CurvedTriangulation triangles, SizeField sizes) {
    this.triangles = triangles;
    mesh = triangles.mesh;
    this.sizes = sizes;
  }

  static void run(CurvedTriangulation triangles, SizeField sizes) {
    DelaunayRefinement refinement = new DelaunayRefinement(triangles, sizes);
    for (int before = -1; before != triangles.mesh.edges(); ) {
      before = triangles.mesh.edges();
      for (int edge = 0; edge < triangles.mesh.edges(); edge++) {
        if (triangles.mesh.isInside(edge) && refinement.isBad(edge)) {
          refinement.split(edge);
        }
      }
    }
  }

  private boolean isBad(int edge) {
    if (triangles.segment(edge) != null) {
      return false;
    }
    double excess = triangles.excess(edge);
    if (excess > CurvedTriangulation.SLACK) {
      return excess > DIAGONAL
          || triangles.around(edge).stream()
              .anyMatch(side -> triangles.excess(side) > CurvedTriangulation.SLACK)
          || !CurvedTriangulation.isGood(triangles.qualityAround(edge));
    }
    if (triangles.segment(ConstrainedDelaunay.next(edge)) == null
        || triangles.segment(ConstrainedDelaunay.previous(edge)) == null) {
      return false;
    }
    Blend blend = triangles.blend(CurvedTriangulation.triangle(edge));
    Vec arriving = triangles.scaled(blend.onEdge(1, 1).tangent());
    return arriving.angleTo(triangles.scaled(blend.onEdge(2, -1).tangent())) < Math.PI - WIDEST
        && arriving.dot(triangles.scaled(blend.onEdge(2, -1).tangent())) > 0;
  }

  /** At the centre of the circle around an edge's triangle, or else at the middle of the edge. */
  private void split(int edge) {
    Vec a = mesh.point(mesh.origin(edge));
    Vec b = mesh.point(mesh.target(edge)).minus(a);
    Vec c = mesh.point(mesh.origin(ConstrainedDelaunay.previous(edge))).minus(a);
    Vec centre = a.plus(0.5 / b.cross(c), b.times(c.dot(c)).plus(-b.dot(b), c).turned());
    for (Vec point : List.of(centre, a.plus(0.5, b))) {
      int found = point.isFinite() ? mesh.locate(point, edge) : edge;
      if (point.isFinite() && mesh.holds(found, point)) {
        List<Segment> encroached = encroached(point, found);
        if (encroached.isEmpty()) {
          if (triangles.vertices().size() > GapMesher.MOST_VERTICES) {
            throw new FittingFailure(triangles.unscaled(point), "needs too many leaves");
          }
          triangles.insert(sizes.at(triangles.unscaled(point)), point, found);
          return;
        }
        if (!point.equals(centre)) {
          encroached.forEach(triangles::halve);
        }
      }
    }
  }

  /** The segments around the triangles that a new point would replace, to which it is too close. */
  private List<Segment> encroached(Vec point, int start) {
    List<Segment> found = new ArrayList<>();
    Set<Integer> seen = new HashSet<>(List.of(start / 3));
    Deque<Integer> pending = new ArrayDeque<>(CurvedTriangulation.triangle(start));
    while (!pending.isEmpty()) {
      int edge = pending.pop();
      Segment segment = triangles.segment(edge);
      if (segment != null) {
        double angle =
            mesh.point(mesh.origin(edge))
                .minus(point)
                .angleTo(mesh.point(mesh.target(edge)).minus(point));
        if (Math.abs(angle)
            > (segment.border().fixed() ? ENCROACHING_ON_THE_LATTICE : ENCROACHING)) {
          found.add(segment);
        }
      } else if (mesh.isInCircle(mesh.twin(edge), point) && seen.add(mesh.twin(edge) / 3)) {
        pending.addAll(CurvedTriangulation.triangle(mesh.twin(edge)));
      }
    }
    return found;
  }
}
