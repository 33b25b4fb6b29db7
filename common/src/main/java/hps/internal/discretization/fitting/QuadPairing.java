package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.Segmentation.Segment;
import hps.internal.discretization.geometry.Blend;
import hps.internal.discretization.geometry.Blend.Quality;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes elements of triangles. Pairs become quadrilaterals where those are good, or where the
 * triangles would fold, as they do in a thin curved film.
 */
final class QuadPairing {
  /** No element's Jacobian falls below this share of its greatest. */
  private static final double LEAST_EVENNESS = 0.15;

  private static final double LEAST_SINE = 0.05;
  private static final double CUSP = 0.2;

  private record TrianglePair(int diagonal, double merit) {}

  private final CurvedTriangulation triangles;
  private final ConstrainedDelaunay mesh;

  private QuadPairing(CurvedTriangulation triangles) {
    this.triangles = triangles;
    mesh = triangles.mesh;
  }

  /** Where an element would fold, it asks for its curved edges to be halved instead. */
  static PlanarMesh elements(CurvedTriangulation triangles) {
    return new QuadPairing(triangles).run();
  }

  private PlanarMesh run() {
    int[] apexes =
        IntStream.range(0, mesh.edges() / 3)
            .parallel()
            .map(t -> mesh.isInside(3 * t) ? fromApex(3 * t) : ConstrainedDelaunay.NONE)
            .toArray();
    List<TrianglePair> pairs =
        IntStream.range(0, mesh.edges())
            .parallel()
            .mapToObj(edge -> pair(edge, apexes))
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingDouble(TrianglePair::merit).reversed())
            .toList();
    List<PlanarMesh.Element> elements = new ArrayList<>();
    BitSet paired = new BitSet();
    for (TrianglePair pair : pairs) {
      if (!paired.get(pair.diagonal / 3) && !paired.get(mesh.twin(pair.diagonal) / 3)) {
        paired.set(pair.diagonal / 3);
        paired.set(mesh.twin(pair.diagonal) / 3);
        elements.add(element(triangles.around(pair.diagonal)));
      }
    }
    for (int t = paired.nextClearBit(0); t < apexes.length; t = paired.nextClearBit(t + 1)) {
      if (apexes[t] != ConstrainedDelaunay.NONE) {
        elements.add(element(CurvedTriangulation.triangle(apexes[t])));
      } else if (mesh.isInside(3 * t)) {
        halveTheMostCurved(3 * t);
      }
    }
    return new PlanarMesh(elements);
  }

  /** Null unless an edge is the diagonal of a quadrilateral that is worth having. */
  private @Nullable TrianglePair pair(int edge, int[] apexes) {
    if (!mesh.isInside(edge) || edge > mesh.twin(edge) || triangles.segment(edge) != null) {
      return null;
    }
    Quality quality = triangles.qualityAround(edge);
    boolean needed =
        apexes[edge / 3] == ConstrainedDelaunay.NONE
            || apexes[mesh.twin(edge) / 3] == ConstrainedDelaunay.NONE;
    boolean wanted =
        CurvedTriangulation.isGood(quality)
            || (needed && quality.evenness() >= LEAST_EVENNESS && quality.sine() >= LEAST_SINE);
    return wanted
        ? new TrianglePair(
            edge,
            quality.sine() + (needed || triangles.excess(edge) > CurvedTriangulation.SLACK ? 1 : 0))
        : null;
  }

  private PlanarMesh.Element element(List<Integer> edges) {
    return new PlanarMesh.Element(
        edges.stream().map(mesh::origin).toList(), triangles.blend(edges));
  }

  /** The edge that leaves a triangle's best apex, or none if it folds with each. */
  private int fromApex(int first) {
    for (int edge :
        CurvedTriangulation.triangle(first).stream()
            .sorted(Comparator.comparingDouble(own -> rank(ConstrainedDelaunay.next(own))))
            .toList()) {
      Blend blend = triangles.blend(CurvedTriangulation.triangle(edge));
      double angle = blend.onEdge(0, -1).tangent().angleTo(blend.onEdge(2, 1).tangent().times(-1));
      boolean cusp =
          triangles.segment(edge) != null
              && triangles.segment(ConstrainedDelaunay.previous(edge)) != null
              && angle > -1e-6
              && angle < CUSP;
      if (blend.quality(cusp).evenness() >= LEAST_EVENNESS) {
        return edge;
      }
    }
    return ConstrainedDelaunay.NONE;
  }

  /** The apex should face the shortest edge, or a curved one that is not much longer. */
  private double rank(int edge) {
    Segment segment = triangles.segment(edge);
    return mesh.point(mesh.origin(edge)).distance(mesh.point(mesh.target(edge)))
        * (segment == null || segment.bulge().isStraight() ? 1 : 0.5);
  }

  private void halveTheMostCurved(int first) {
    Segment worst =
        CurvedTriangulation.triangle(first).stream()
            .map(triangles::segment)
            .filter(Objects::nonNull)
            .max(
                Comparator.comparingDouble(
                    own ->
                        own.bulge().profile(0.5).position().length()
                            + own.bulge().profile(-0.5).position().length()))
            .orElse(null);
    if (worst == null || !triangles.halve(worst)) {
      throw new FittingFailure(
          triangles.unscaled(mesh.point(mesh.origin(first))), "leaves a flat triangle");
    }
  }
}
