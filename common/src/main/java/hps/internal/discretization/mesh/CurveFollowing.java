package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.Blend;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves the elements of a mesh with the curves that they follow, which have moved a little. A curve
 * is known by what lies on its two sides, so shapes, level sets and walls are treated alike.
 */
final class CurveFollowing {
  /** As shares of an edge's length: how far it may move, and what counts as not at all. */
  private static final double REACH = 0.05;

  private static final double ROUNDING = 1e-13;
  private static final double SETTLED = 1e-9;
  private static final int ROUNDS = 6;

  /** Edges whose normals differ by less than about this angle are parts of one smooth curve. */
  private static final double SMOOTH = 1e-4;

  /** An edge on a curve, as it was. */
  private record MovingArc(Vec from, Vec to, Bulge bulge) {
    int nodes() {
      return Math.max(8, bulge.terms().length / 2 + 2);
    }

    double angle(int node) {
      return Math.PI * (node + 1) / (nodes() + 1);
    }

    Vec normal(double t) {
      return bulge.at(from, to, t).tangent().unit().turned();
    }
  }

  /** A vertex must move so far along a normal. */
  private record Pull(Vec normal, double distance) {}

  private final Function<Vec, ?> material;
  private final Map<Vec, Vec> vertices = new HashMap<>();
  private final Map<MovingArc, double[]> misses = new LinkedHashMap<>();

  /** With what lies at each point after the move. */
  private CurveFollowing(Function<Vec, ?> material) {
    this.material = material;
  }

  /**
   * The elements after the move, or null if the curves are not found near the old ones.
   *
   * @param drift where a vertex goes unless a curve pulls it
   */
  static @Nullable List<Blend> moved(
      List<Blend> elements,
      Function<Vec, ?> before,
      Function<Vec, ?> after,
      UnaryOperator<Vec> drift) {
    CurveFollowing following = new CurveFollowing(after);
    for (Blend element : elements) {
      element.corners().forEach(corner -> following.vertices.put(corner, drift.apply(corner)));
      for (MovingArc arc : arcs(element)) {
        Vec middle = arc.bulge.at(arc.from, arc.to, 0.137).position();
        Vec aside = arc.normal(0.137).times(1e-7 * arc.from.distance(arc.to));
        if (!before.apply(middle.plus(aside)).equals(before.apply(middle.minus(aside)))) {
          following.misses.put(arc, new double[0]);
        }
      }
    }
    return following.settle() ? elements.stream().map(following::refitted).toList() : null;
  }

  private static List<MovingArc> arcs(Blend element) {
    List<Vec> corners = element.corners();
    return IntStream.range(0, corners.size())
        .mapToObj(
            k ->
                new MovingArc(
                    corners.get(k), corners.get((k + 1) % corners.size()), element.edges().get(k)))
        .toList();
  }

  /** Whether the vertices come to rest on the curves. */
  private boolean settle() {
    for (int round = 1; ; round++) {
      misses.replaceAll(
          (arc, old) ->
              IntStream.range(0, arc.nodes()).mapToDouble(node -> miss(arc, node)).toArray());
      Map<Vec, List<Pull>> pulls = new HashMap<>();
      double worst = 0;
      for (MovingArc arc : misses.keySet()) {
        for (int end : new int[] {-1, 1}) {
          Pull pull = new Pull(arc.normal(end), atEnd(arc, end));
          pulls.computeIfAbsent(end < 0 ? arc.from : arc.to, vertex -> new ArrayList<>()).add(pull);
          worst = Math.max(worst, Math.abs(pull.distance) / arc.from.distance(arc.to));
        }
      }
      if (!(worst > 10 * ROUNDING) || round == ROUNDS) {
        return worst < SETTLED;
      }
      pulls.forEach((vertex, own) -> vertices.merge(vertex, step(own), Vec::plus));
    }
  }

  /** How far the curve lies from a node of an edge, along the normal; NaN if it is not near. */
  private double miss(MovingArc arc, int node) {
    double t = Math.cos(arc.angle(node));
    Vec at = arc.bulge.at(vertices.get(arc.from), vertices.get(arc.to), t).position();
    Vec normal = arc.normal(t);
    double length = arc.from.distance(arc.to);
    for (double reach = 1e-11 * length; reach < REACH * length; reach *= 4) {
      Object below = material.apply(at.plus(-reach, normal));
      if (!below.equals(material.apply(at.plus(reach, normal)))) {
        double middle = 0;
        for (double half = reach / 2; half > 1e-17 * length; half /= 2) {
          middle += below.equals(material.apply(at.plus(middle, normal))) ? half : -half;
        }
        return middle;
      }
    }
    return Double.NaN;
  }

  /** Extrapolates, since at a corner the other curve is just as near. */
  private double atEnd(MovingArc arc, int end) {
    double sum = 0;
    double weights = 0;
    for (int node = 0; node < arc.nodes(); node++) {
      double weight = (node % 2 == 0 ? 1 : -1) * (end + Math.cos(arc.angle(node)));
      sum += weight * misses.get(arc)[node];
      weights += weight;
    }
    return sum / weights;
  }

  /** To where the curves meet, or along the normal of a smooth one. */
  private static Vec step(List<Pull> pulls) {
    Vec alongX = Vec.ZERO;
    Vec alongY = Vec.ZERO;
    Vec sum = Vec.ZERO;
    for (Pull pull : pulls) {
      alongX = alongX.plus(pull.normal.x(), pull.normal);
      alongY = alongY.plus(pull.normal.y(), pull.normal);
      sum = sum.plus(pull.distance, pull.normal);
    }
    double determinant = alongX.cross(alongY);
    return determinant < SMOOTH * SMOOTH
        ? sum.times(1.0 / pulls.size())
        : new Vec(sum.cross(alongY), alongX.cross(sum)).times(1 / determinant);
  }

  private Blend refitted(Blend element) {
    return new Blend(
        element.corners().stream().map(vertices::get).toList(),
        arcs(element).stream()
            .map(arc -> misses.containsKey(arc) ? refitted(arc) : arc.bulge)
            .toList());
  }

  /** Adds the interpolant of the misses, by the discrete orthogonality of Chebyshev polynomials. */
  private Bulge refitted(MovingArc arc) {
    double[] miss = misses.get(arc);
    if (Arrays.stream(miss).allMatch(own -> Math.abs(own) < ROUNDING * arc.from.distance(arc.to))) {
      return arc.bulge;
    }
    double[] terms = Arrays.copyOf(arc.bulge.terms(), 2 * miss.length);
    for (int node = 0; node < miss.length; node++) {
      double angle = arc.angle(node);
      Vec share =
          arc.normal(Math.cos(angle)).times(2 * miss[node] / ((miss.length + 1) * Math.sin(angle)));
      for (int degree = 0; degree < miss.length; degree++) {
        terms[2 * degree] += share.x() * Math.sin((degree + 1) * angle);
        terms[2 * degree + 1] += share.y() * Math.sin((degree + 1) * angle);
      }
    }
    return new Bulge(terms);
  }
}
