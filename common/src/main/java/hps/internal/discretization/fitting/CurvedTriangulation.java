package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.Segmentation.Segment;
import hps.internal.discretization.fitting.SizeField.SizedPoint;
import hps.internal.discretization.geometry.Blend;
import hps.internal.discretization.geometry.Blend.Quality;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The triangles between some segments, with the true curves for edges and the sizes that they may
 * have.
 */
final class CurvedTriangulation {
  /** A quadrilateral that is at least this good is better than two triangles. */
  private static final double GOOD_SINE = 0.5;

  private static final double GOOD_EVENNESS = 0.22;

  /**
   * An edge inside may be this much longer than a segment, so that a thin triangle is no longer
   * than its sides.
   */
  static final double SLACK = 1.15;

  final ConstrainedDelaunay mesh;
  private final List<Segment> segments;

  /** Those on segments, the other given ones, the three far ones, and then those that are added. */
  private final List<SizedPoint> vertices;

  private final int onSegments;
  private final int given;

  /** y is multiplied by this for the triangulation, which makes the lattice's cells square. */
  private final double aspect;

  /** The segments that must be halved before this can be used. */
  final Set<Segment> tooLong = new LinkedHashSet<>();

  CurvedTriangulation(
      List<SizedPoint> outer, List<SizedPoint> inner, List<Segment> segments, double aspect) {
    this.segments = segments;
    this.aspect = aspect;
    vertices = new ArrayList<>(outer);
    vertices.addAll(inner);
    onSegments = outer.size();
    given = vertices.size();
    try {
      mesh = new ConstrainedDelaunay(vertices.stream().map(vertex -> scaled(vertex.at())).toList());
    } catch (FittingFailure failure) {
      throw new FittingFailure(unscaled(failure.place()), failure.getMessage());
    }
    vertices.addAll(Collections.nCopies(3, outer.get(0)));
    for (int k = 0; k < segments.size(); k++) {
      Segment own = segments.get(k);
      int other =
          own.start() == own.end()
              ? ConstrainedDelaunay.BLOCKED
              : mesh.constrain(own.start(), own.end(), k);
      boolean gives = other >= 0 && halve(segments.get(other));
      if (other != ConstrainedDelaunay.NONE && !halve(own) && !gives) {
        throw new FittingFailure(own.middle(), "is too close to the lattice");
      }
    }
    if (tooLong.isEmpty()) {
      mesh.restore();
      fill();
    }
  }

  private void fill() {
    for (Segment own : segments) {
      int edge = mesh.between(own.start(), own.end());
      mesh.fill(own.border().left() ? edge : ConstrainedDelaunay.NONE);
      mesh.fill(own.border().right() ? mesh.twin(edge) : ConstrainedDelaunay.NONE);
    }
    for (Segment own : segments) {
      int edge = mesh.between(own.start(), own.end());
      if (mesh.isInside(edge) != own.border().left()
          || mesh.isInside(mesh.twin(edge)) != own.border().right()) {
        throw new FittingFailure(own.middle(), "is too fine or too close to another");
      }
    }
  }

  /** Asks for a segment to be halved, and tells whether it can be. */
  boolean halve(Segment segment) {
    if (!segment.border().fixed()) {
      tooLong.add(segment);
    }
    return !segment.border().fixed();
  }

  Vec scaled(Vec point) {
    return new Vec(point.x(), point.y() * aspect);
  }

  Vec unscaled(Vec point) {
    return new Vec(point.x(), point.y() / aspect);
  }

  List<SizedPoint> vertices() {
    return vertices;
  }

  void insert(SizedPoint vertex, Vec scaled, int edge) {
    vertices.add(vertex);
    mesh.insert(scaled, edge);
  }

  @Nullable Segment segment(int edge) {
    return mesh.constraint(edge) == ConstrainedDelaunay.NONE
        ? null
        : segments.get(mesh.constraint(edge));
  }

  /** An edge's length over what it may be; 0 for a segment, which has been cut already. */
  double excess(int edge) {
    return segment(edge) != null
        ? 0
        : vertices.get(mesh.origin(edge)).excess(vertices.get(mesh.target(edge)));
  }

  static List<Integer> triangle(int edge) {
    return List.of(edge, ConstrainedDelaunay.next(edge), ConstrainedDelaunay.previous(edge));
  }

  /** The four edges around an edge's two triangles. */
  List<Integer> around(int edge) {
    int twin = mesh.twin(edge);
    return List.of(
        ConstrainedDelaunay.next(edge),
        ConstrainedDelaunay.previous(edge),
        ConstrainedDelaunay.next(twin),
        ConstrainedDelaunay.previous(twin));
  }

  /** The element within some edges, counterclockwise. */
  Blend blend(List<Integer> edges) {
    List<Bulge> bulges = new ArrayList<>(4);
    for (int edge : edges) {
      Segment own = segment(edge);
      bulges.add(
          own == null
              ? Bulge.NONE
              : own.start() == mesh.origin(edge) ? own.bulge() : own.bulge().reversed());
    }
    return new Blend(
        edges.stream().map(edge -> vertices.get(mesh.origin(edge)).at()).toList(), bulges);
  }

  /**
   * Of the quadrilateral of which an edge is the diagonal, with its angles as the triangulation has
   * them.
   */
  Quality qualityAround(int edge) {
    List<Integer> edges = around(edge);
    Quality chords =
        new Blend(
                edges.stream().map(own -> mesh.point(mesh.origin(own))).toList(),
                Collections.nCopies(4, Bulge.NONE))
            .quality(false);
    if (chords.sine() <= 0
        || edges.stream()
            .map(this::segment)
            .allMatch(own -> own == null || own.bulge().isStraight())) {
      return chords;
    }
    Quality curved = blend(edges).quality(false);
    return new Quality(
        curved.evenness(),
        aspect == 1 ? curved.sine() : Math.min(chords.sine(), Math.signum(curved.sine())));
  }

  /**
   * The points that were added, but for those beside a segment that is too long. The next round
   * starts from them.
   */
  List<SizedPoint> innerPoints() {
    BitSet ends = new BitSet();
    tooLong.forEach(own -> IntStream.of(own.start(), own.end()).forEach(ends::set));
    BitSet kept = new BitSet();
    kept.set(onSegments, vertices.size());
    kept.clear(given, given + 3);
    IntStream.range(0, mesh.edges())
        .filter(edge -> ends.get(mesh.origin(edge)))
        .forEach(edge -> kept.clear(mesh.target(edge)));
    return kept.stream().mapToObj(vertices::get).toList();
  }

  static boolean isGood(Quality quality) {
    return quality.sine() >= GOOD_SINE && quality.evenness() >= GOOD_EVENNESS;
  }
}
