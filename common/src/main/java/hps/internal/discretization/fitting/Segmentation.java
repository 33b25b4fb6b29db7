package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.CurveArrangement.Strand;
import hps.internal.discretization.fitting.SizeField.SizedPoint;
import hps.internal.input.shape.BoxIndex;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.ChebyshevArc;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Strands, cut into the edges of elements. Where two run close together their vertices face each
 * other, so that a film of any thinness can be filled with long quadrilaterals.
 */
final class Segmentation {
  private static final double MOST_TURN = 1.02 * Math.PI / 3;

  /** A vertex gets a twin on each strand within this share of an edge's length. */
  private static final double CLOSE = 0.3;

  /** One edge on a strand. */
  record Segment(
      GapMesher.Border border,
      int strand,
      double from,
      double to,
      int start,
      int end,
      Bulge bulge) {
    Vec middle() {
      return border.strand().stretch().curve().position((from + to) / 2);
    }
  }

  private record BorderSpan(int strand, Span span) {}

  private final GapMesher.Gap gap;
  private final List<SizedPoint> vertices = new ArrayList<>();
  private final List<TreeMap<Double, Integer>> cuts = new ArrayList<>();
  private final BoxIndex<BorderSpan> pieces;
  private final Deque<Integer> unmatched = new ArrayDeque<>();

  /** By the vertices at their ends, the edges that need no further cut. */
  private final Map<List<Integer>, Bulge> accepted = new HashMap<>();

  Segmentation(GapMesher.Gap gap, List<Vec> given) {
    this.gap = gap;
    Map<Integer, Integer> numbers = new HashMap<>();
    List<BorderSpan> all = new ArrayList<>();
    for (GapMesher.Border border : gap.borders()) {
      Strand strand = border.strand();
      TreeMap<Double, Integer> ends = new TreeMap<>();
      ends.put(
          strand.stretch().from(), numbers.computeIfAbsent(strand.start(), k -> add(given.get(k))));
      ends.put(
          strand.stretch().to(), numbers.computeIfAbsent(strand.end(), k -> add(given.get(k))));
      if (!border.fixed()) {
        strand.stretch().spans().forEach(span -> all.add(new BorderSpan(cuts.size(), span)));
      }
      cuts.add(ends);
    }
    pieces = new BoxIndex<>(all, piece -> piece.span.box());
    match();
  }

  List<SizedPoint> vertices() {
    return vertices;
  }

  private int add(Vec point) {
    if (vertices.size() > GapMesher.MOST_VERTICES) {
      throw new FittingFailure(point, "needs too many leaves");
    }
    vertices.add(gap.sizes().at(point));
    unmatched.add(vertices.size() - 1);
    return vertices.size() - 1;
  }

  private Curve curve(int strand) {
    return gap.borders().get(strand).strand().stretch().curve();
  }

  private void cut(int strand, double s) {
    cuts.get(strand).put(s, add(curve(strand).position(s)));
  }

  /** Gives each new vertex its twins: across narrow gaps, and across periodic sides. */
  private void match() {
    while (!unmatched.isEmpty()) {
      SizedPoint vertex = vertices.get(unmatched.poll());
      addTwins(vertex.at(), CLOSE * vertex.size());
      gap.images().apply(vertex.at()).forEach(image -> addTwins(image, gap.tolerance()));
    }
  }

  private void addTwins(Vec point, double reach) {
    for (BorderSpan piece : pieces.meeting(point.around(reach))) {
      double foot = piece.span.nearest(point);
      CurvePoint at = piece.span.curve().at(foot);
      Vec offset = point.minus(at.position());
      double distance = offset.length();
      double before = cuts.get(piece.strand).floorKey(foot);
      double after = cuts.get(piece.strand).ceilingKey(foot);
      if (distance <= reach
          && Math.abs(offset.dot(at.tangent())) <= 1e-3 * distance + gap.tolerance()
          && distance < CLOSE * (after - before)
          && Math.min(foot - before, after - foot) > 1.05 * distance + 4 * gap.tolerance()) {
        cut(piece.strand, foot);
      }
    }
  }

  void halve(Collection<Segment> segments) {
    for (Segment segment : segments) {
      // The twin of another's middle may have cut it already.
      if (cuts.get(segment.strand).higherKey(segment.from) == segment.to) {
        if (segment.to - segment.from < 10 * gap.tolerance()) {
          throw new FittingFailure(segment.middle(), "is too fine or too close to another");
        }
        cut(segment.strand, (segment.from + segment.to) / 2);
        match();
      }
    }
  }

  /** Cuts until each edge is short enough, and is a polynomial to nearly all digits. */
  List<Segment> segments() {
    List<Segment> segments = new ArrayList<>();
    for (int before = -1; before != vertices.size(); ) {
      before = vertices.size();
      segments.clear();
      for (int strand = 0; strand < cuts.size(); strand++) {
        TreeMap<Double, Integer> own = cuts.get(strand);
        for (double from = own.firstKey(); from < own.lastKey(); ) {
          Segment segment = acceptedOrCut(strand, from, own.higherKey(from));
          if (segment != null) {
            segments.add(segment);
            from = segment.to;
          }
        }
      }
    }
    return segments;
  }

  private @Nullable Segment acceptedOrCut(int strand, double from, double to) {
    GapMesher.Border border = gap.borders().get(strand);
    int start = cuts.get(strand).get(from);
    int end = cuts.get(strand).get(to);
    List<Integer> key = List.of(strand, start, end);
    if (!border.fixed() && !accepted.containsKey(key)) {
      Curve curve = curve(strand);
      long parts =
          (long) Math.ceil(excess(curve, from, to, vertices.get(start), vertices.get(end)) - 1e-6);
      ChebyshevArc arc =
          parts > 1 || curve instanceof StraightLine
              ? null
              : ChebyshevArc.of(t -> curve.position(from + (to - from) * (1 + t) / 2));
      if (to - from > 100 * gap.tolerance()
          && (parts > 1 || (arc != null && arc.tail() > 0.01 * gap.tolerance()))) {
        cut(
            strand,
            from + (to - from) * (parts > 1 ? (double) (parts >> 1) / (double) parts : 0.5));
        match();
        return null;
      }
      accepted.put(key, arc == null ? Bulge.NONE : arc.chopped().bulge());
    }
    return new Segment(
        border, strand, from, to, start, end, accepted.getOrDefault(key, Bulge.NONE));
  }

  private static double excess(
      Curve curve, double from, double to, SizedPoint start, SizedPoint end) {
    int samples = 8;
    double turn = 0;
    Vec squares = Vec.ZERO;
    Vec last = curve.at(from).tangent();
    for (int k = 1; k <= samples; k++) {
      Vec tangent = curve.at(from + (to - from) * k / samples).tangent();
      turn += Math.abs(last.angleTo(tangent));
      squares = squares.plus(new Vec(tangent.x() * tangent.x(), tangent.y() * tangent.y()));
      last = tangent;
    }
    return Math.max(
        turn / MOST_TURN,
        start.excess(
            end, new Vec(Math.sqrt(squares.x()), Math.sqrt(squares.y())).unit().times(to - from)));
  }
}
