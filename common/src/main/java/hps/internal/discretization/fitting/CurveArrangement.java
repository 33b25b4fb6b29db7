package hps.internal.discretization.fitting;

import hps.internal.discretization.fitting.Crossings.Meeting;
import hps.internal.discretization.fitting.Crossings.Narrows;
import hps.internal.input.shape.BoxIndex;
import hps.internal.input.shape.Circle;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.Span;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Envelope;

/** Some stretches of curves, cut into strands wherever they meet. */
public final class CurveArrangement {
  /** Spans overlap by this share, so that what happens at the end of one is well inside another. */
  private static final double OVERLAP = 0.05;

  /** A stretch that meets others at its two vertices only. They are one if it is a loop. */
  public record Strand(Stretch stretch, int start, int end) {}

  private record NumberedSpan(int number, int stretch, Span span, Envelope reach) {}

  private record Bucket(long i, long j) {}

  private final List<Stretch> stretches;
  private final double tolerance;
  private final List<Vec> vertices = new ArrayList<>();
  private final Map<Bucket, List<Integer>> buckets = new HashMap<>();
  private final List<TreeMap<Double, Integer>> cuts = new ArrayList<>();
  private final List<Narrows> narrows = new ArrayList<>();

  /** Points that are within the tolerance of each other become one vertex. */
  public CurveArrangement(List<Stretch> stretches, double tolerance) {
    this.stretches = stretches;
    this.tolerance = tolerance;
    List<NumberedSpan> pieces = new ArrayList<>();
    for (int k = 0; k < stretches.size(); k++) {
      cuts.add(new TreeMap<>());
      for (Span span : stretches.get(k).spans()) {
        Envelope reach = span.box();
        reach.expandBy(
            2 * tolerance + (span.curve() instanceof StraightLine ? 0 : 0.5 * span.length()));
        pieces.add(new NumberedSpan(pieces.size(), k, widened(span, stretches.get(k)), reach));
      }
    }
    BoxIndex<NumberedSpan> index = new BoxIndex<>(pieces, NumberedSpan::reach);
    for (Stretch stretch : stretches) {
      for (double s :
          stretch.isClosed() ? new double[0] : new double[] {stretch.from(), stretch.to()}) {
        Vec end = stretch.curve().position(s);
        for (NumberedSpan other : index.meeting(end.around(0))) {
          double foot = other.span.nearest(end);
          if (other.span.curve().position(foot).distance(end) <= tolerance) {
            cut(other.stretch, foot, vertexAt(end));
          }
        }
      }
    }
    for (NumberedSpan piece : pieces) {
      index.meeting(piece.reach).stream()
          .filter(other -> mayMeet(piece, other))
          .forEach(other -> meet(piece, other));
    }
  }

  private static Span widened(Span span, Stretch whole) {
    double from = span.from() - OVERLAP * span.length();
    double to = span.to() + OVERLAP * span.length();
    return whole.isClosed()
        ? new Span(span.curve(), from, to)
        : new Span(span.curve(), Math.max(from, whole.from()), Math.min(to, whole.to()));
  }

  /** Once for each pair, with the shorter span first. */
  private static boolean mayMeet(NumberedSpan a, NumberedSpan b) {
    int order = Double.compare(a.span.length(), b.span.length());
    return (order < 0 || (order == 0 && a.number < b.number))
        && (a.stretch != b.stretch
            || (Math.abs(a.number - b.number) > 1 && !(a.span.curve() instanceof Circle)));
  }

  private void meet(NumberedSpan a, NumberedSpan b) {
    Crossings found = new Crossings(a.span, b.span, tolerance);
    for (Meeting at : found.meetings) {
      double apart = Math.IEEEremainder(at.onFirst() - at.onSecond(), a.span.curve().length());
      if (a.stretch != b.stretch || Math.abs(apart) > 10 * tolerance) {
        int vertex = vertexAt(a.span.curve().position(at.onFirst()));
        cut(a.stretch, at.onFirst(), vertex);
        cut(b.stretch, at.onSecond(), vertex);
      }
    }
    narrows.addAll(found.narrows);
  }

  private void cut(int index, double s, int vertex) {
    Stretch stretch = stretches.get(index);
    double period = stretch.curve().length();
    cuts.get(index).put(stretch.isClosed() ? s - period * Math.floor(s / period) : s, vertex);
    if (stretch.frame()) {
      // Leaves beyond a side, and those across a periodic one, rely on vertices that lie exactly on
      // it.
      CurvePoint line = stretch.middle();
      int along = line.tangent().x() == 0 ? 1 : 0;
      vertices.set(
          vertex,
          Vec.of(along, vertices.get(vertex).along(along), line.position().along(1 - along)));
    }
  }

  /** The number of the vertex at a point, which is added if it is new. */
  public int vertexAt(Vec point) {
    long i = (long) Math.floor(point.x() / (4 * tolerance) - 0.5);
    long j = (long) Math.floor(point.y() / (4 * tolerance) - 0.5);
    for (int k = 0; k < 4; k++) {
      for (int known : buckets.getOrDefault(new Bucket(i + k % 2, j + k / 2), List.of())) {
        if (vertices.get(known).distance(point) <= 2 * tolerance) {
          return known;
        }
      }
    }
    vertices.add(point);
    buckets
        .computeIfAbsent(
            new Bucket(
                (long) Math.floor(point.x() / (4 * tolerance)),
                (long) Math.floor(point.y() / (4 * tolerance))),
            unseen -> new ArrayList<>(1))
        .add(vertices.size() - 1);
    return vertices.size() - 1;
  }

  List<Vec> vertices() {
    return vertices;
  }

  List<Narrows> narrows() {
    return narrows;
  }

  /** Those of one stretch, in their order. */
  public List<Strand> strands(int index) {
    Stretch stretch = stretches.get(index);
    TreeMap<Double, Integer> own = new TreeMap<>(cuts.get(index));
    if (stretch.isClosed()) {
      if (own.isEmpty()) {
        // Parallel loops then start side by side.
        double start = stretch.curve().rightmost();
        own.put(start, vertexAt(stretch.curve().position(start)));
      }
      own.put(own.firstKey() + stretch.curve().length(), own.firstEntry().getValue());
    }
    List<Strand> strands = new ArrayList<>();
    Map.Entry<Double, Integer> last = own.firstEntry();
    for (Map.Entry<Double, Integer> next : own.entrySet()) {
      if (!next.getValue().equals(last.getValue())
          || next.getKey() - last.getKey() > 100 * tolerance) {
        strands.add(
            new Strand(
                stretch.between(last.getKey(), next.getKey()), last.getValue(), next.getValue()));
        last = next;
      }
    }
    return strands;
  }

  /**
   * All strands, with one for several that lie along each other.
   *
   * @param thin is told of places where those differ by more than rounding
   */
  public List<Strand> distinctStrands(Consumer<Vec> thin) {
    Map<List<Integer>, List<Strand>> byEnds = new LinkedHashMap<>();
    for (int index = 0; index < stretches.size(); index++) {
      for (Strand strand : strands(index)) {
        List<Strand> known =
            byEnds.computeIfAbsent(
                List.of(Math.min(strand.start, strand.end), Math.max(strand.start, strand.end)),
                unseen -> new ArrayList<>(1));
        CurvePoint middle = strand.stretch.middle();
        Vec twin =
            known.stream()
                .map(other -> other.stretch.middle().position())
                .filter(at -> at.distance(middle.position()) <= 3 * tolerance)
                .findFirst()
                .orElse(null);
        if (twin == null) {
          known.add(strand);
        } else if (Math.abs(middle.tangent().cross(twin.minus(middle.position())))
            > 0.05 * tolerance) {
          thin.accept(twin);
        }
      }
    }
    return byEnds.values().stream().flatMap(List::stream).toList();
  }
}
