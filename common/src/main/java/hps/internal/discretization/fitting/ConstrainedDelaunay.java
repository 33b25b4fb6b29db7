package hps.internal.discretization.fitting;

import hps.internal.input.shape.Vec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.CGAlgorithmsDD;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.shape.fractal.HilbertCode;

/**
 * A constrained Delaunay triangulation to which points can be added. JTS gives the exact predicate;
 * its own triangulations either take no inner points or cut the constraints along their chords.
 *
 * <p>Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, counterclockwise.
 */
final class ConstrainedDelaunay {
  static final int NONE = -1;

  /** What {@link #constrain} gives if a vertex lies on the segment. */
  static final int BLOCKED = -2;

  private final List<Vec> points;
  private final SplittableRandom random = new SplittableRandom(1);
  private int[] origins = new int[0];
  private int[] twins = new int[0];
  private int[] constraints = new int[0];
  private int[] leaving = new int[0];
  private final BitSet inside = new BitSet();
  private int edges;

  /** Of the given points, and then of three more that lie far around them. */
  ConstrainedDelaunay(List<Vec> given) {
    points = new ArrayList<>(given);
    Envelope box = new Envelope();
    given.forEach(point -> box.expandToInclude(point.x(), point.y()));
    Vec centre = new Vec(box.centre().x, box.centre().y);
    Stream.of(new Vec(-7.1, -4.3), new Vec(6.7, -4.9), new Vec(0.3, 8.3))
        .forEach(far -> points.add(centre.plus(box.getDiameter(), far)));
    int first = grow(1);
    for (int k = 0; k < 3; k++) {
      set(first + k, given.size() + k, NONE, NONE);
    }
    int near = first;
    for (int vertex : insertionOrder(given, box)) {
      near = locate(points.get(vertex), near);
      connect(vertex, near);
    }
  }

  /**
   * Random rounds of doubling size, each along a Hilbert curve, keep both flips and walks few
   * (Amenta, Choi and Rote 2003).
   */
  private List<Integer> insertionOrder(List<Vec> given, Envelope box) {
    long[] keys = new long[given.size()];
    double scale = 32_767 / box.getDiameter();
    Arrays.setAll(
        keys,
        k ->
            ((long) -Integer.numberOfLeadingZeros(random.nextInt()) << 32)
                + HilbertCode.encode(
                    15,
                    (int) ((given.get(k).x() - box.getMinX()) * scale),
                    (int) ((given.get(k).y() - box.getMinY()) * scale)));
    return IntStream.range(0, keys.length)
        .boxed()
        .sorted(Comparator.comparingLong(k -> keys[k]))
        .toList();
  }

  int edges() {
    return edges;
  }

  Vec point(int vertex) {
    return points.get(vertex);
  }

  int origin(int edge) {
    return origins[edge];
  }

  int target(int edge) {
    return origins[next(edge)];
  }

  int twin(int edge) {
    return twins[edge];
  }

  /** The number of the segment that an edge is, or {@link #NONE}. */
  int constraint(int edge) {
    return constraints[edge];
  }

  /** Whether an edge's triangle has been {@linkplain #fill filled}. */
  boolean isInside(int edge) {
    return inside.get(edge / 3);
  }

  static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }

  static int previous(int edge) {
    return next(next(edge));
  }

  private int side(int a, int b, Vec c) {
    return CGAlgorithmsDD.orientationIndex(
        point(a).x(), point(a).y(), point(b).x(), point(b).y(), c.x(), c.y());
  }

  /** Whether a point is within the circle around an edge's triangle by more than rounding. */
  boolean isInCircle(int edge, Vec point) {
    Vec a = point(origin(edge)).minus(point);
    Vec b = point(target(edge)).minus(point);
    Vec c = point(origin(previous(edge))).minus(point);
    double size =
        a.dot(a) * sizeOfCross(b, c) + b.dot(b) * sizeOfCross(c, a) + c.dot(c) * sizeOfCross(a, b);
    return a.dot(a) * b.cross(c) + b.dot(b) * c.cross(a) + c.dot(c) * a.cross(b) > 1e-14 * size;
  }

  private static double sizeOfCross(Vec a, Vec b) {
    return Math.abs(a.x() * b.y()) + Math.abs(a.y() * b.x());
  }

  /**
   * Walks to the triangle that holds a point, and gives an edge of it; or the constraint's edge
   * that stops the walk.
   */
  int locate(Vec point, int start) {
    int edge = start;
    for (int passed = 0; passed < 3; ) {
      if (side(origin(edge), target(edge), point) >= 0) {
        passed++;
        edge = next(edge);
      } else if (constraint(edge) != NONE) {
        return edge;
      } else {
        passed = 0;
        // A walk in a fixed order can go round in circles.
        edge = random.nextBoolean() ? next(twin(edge)) : previous(twin(edge));
      }
    }
    return edge;
  }

  /** Whether a point is in the closed triangle of an edge. */
  boolean holds(int edge, Vec point) {
    return IntStream.of(edge, next(edge), previous(edge))
        .allMatch(own -> side(origin(own), target(own), point) >= 0);
  }

  /** Adds a point that an edge's triangle holds, and that lies on no constraint. */
  void insert(Vec point, int edge) {
    points.add(point);
    connect(points.size() - 1, edge);
  }

  /** A point on an edge leaves a flat triangle, which the first flip removes. */
  private void connect(int vertex, int edge) {
    int[] old = {edge, next(edge), previous(edge)};
    int[][] outer =
        Arrays.stream(old)
            .mapToObj(own -> new int[] {origin(own), twin(own), constraint(own)})
            .toArray(int[][]::new);
    if (Arrays.stream(outer).anyMatch(own -> point(own[0]).distance(point(vertex)) == 0)) {
      throw new FittingFailure(point(vertex), "is too close to another");
    }
    int added = grow(2);
    int[] bases = {edge / 3 * 3, added, added + 3};
    for (int k = 0; k < 3; k++) {
      inside.set(bases[k] / 3, isInside(edge));
      set(bases[k], outer[k][0], outer[k][1], outer[k][2]);
      set(bases[k] + 1, outer[(k + 1) % 3][0], bases[(k + 1) % 3] + 2, NONE);
      set(bases[k] + 2, vertex, bases[(k + 2) % 3] + 1, NONE);
    }
    restore(new ArrayDeque<>(List.of(bases[0], bases[1], bases[2])));
  }

  private int grow(int triangles) {
    edges += 3 * triangles;
    if (edges > origins.length) {
      origins = Arrays.copyOf(origins, 2 * edges);
      twins = Arrays.copyOf(twins, 2 * edges);
      constraints = Arrays.copyOf(constraints, 2 * edges);
    }
    leaving = leaving.length < points.size() ? Arrays.copyOf(leaving, 2 * points.size()) : leaving;
    return edges - 3 * triangles;
  }

  private void set(int edge, int origin, int twin, int constraint) {
    origins[edge] = origin;
    twins[edge] = twin;
    constraints[edge] = constraint;
    leaving[origin] = edge;
    if (twin != NONE) {
      twins[twin] = edge;
    }
  }

  /** Whether the two triangles of an edge form a strictly convex quadrilateral. */
  private boolean canFlip(int edge) {
    int near = origin(previous(edge));
    int far = origin(previous(twin(edge)));
    return side(near, far, point(origin(edge))) < 0 && side(near, far, point(target(edge))) > 0;
  }

  /** The edge and its twin become the other diagonal. */
  private void flip(int edge) {
    int twin = twin(edge);
    int[] around = {next(edge), previous(edge), next(twin), previous(twin)};
    int[][] was =
        Arrays.stream(around)
            .mapToObj(own -> new int[] {origin(own), twin(own), constraint(own)})
            .toArray(int[][]::new);
    set(edge, was[3][0], twin, NONE);
    set(twin, was[1][0], edge, NONE);
    for (int k = 0; k < 4; k++) {
      int[] own = was[(k + 1) % 4];
      set(around[k], own[0], own[1], own[2]);
    }
  }

  /** Lawson's flips, from some edges outward. */
  private void restore(Deque<Integer> suspects) {
    while (!suspects.isEmpty()) {
      int edge = suspects.pop();
      int twin = twin(edge);
      if (twin != NONE
          && constraint(edge) == NONE
          && (isInCircle(edge, point(origin(previous(twin))))
              || side(origin(edge), target(edge), point(origin(previous(edge)))) == 0)
          && canFlip(edge)) {
        flip(edge);
        suspects.addAll(List.of(next(edge), previous(edge), next(twin), previous(twin)));
      }
    }
  }

  /** The half-edge from one of the given points to another vertex, or {@link #NONE}. */
  int between(int from, int to) {
    int edge = leaving[from];
    do {
      if (target(edge) == to) {
        return edge;
      }
      edge = twin(previous(edge));
    } while (edge != leaving[from]);
    return NONE;
  }

  /**
   * Makes a segment an edge by flipping those that cross it (Sloan 1993).
   *
   * @return {@link #NONE} if it did, or else {@link #BLOCKED} or the segment that is in the way
   */
  int constrain(int from, int to, int segment) {
    Deque<int[]> crossing = new ArrayDeque<>();
    if (between(from, to) == NONE) {
      int edge = leaving[from];
      while (!(side(from, target(edge), point(to)) >= 0
          && side(from, origin(previous(edge)), point(to)) < 0)) {
        edge = twin(previous(edge));
      }
      for (edge = next(edge); origin(edge) != to; ) {
        if (constraint(edge) != NONE || side(from, to, point(origin(edge))) == 0) {
          return constraint(edge) != NONE ? constraint(edge) : BLOCKED;
        }
        crossing.add(new int[] {origin(edge), target(edge)});
        edge =
            side(from, to, point(origin(previous(twin(edge))))) > 0
                ? next(twin(edge))
                : previous(twin(edge));
      }
    }
    while (!crossing.isEmpty()) {
      int[] ends = crossing.poll();
      int edge = between(Math.min(ends[0], ends[1]), Math.max(ends[0], ends[1]));
      if (canFlip(edge)) {
        flip(edge);
      }
      if (side(from, to, point(origin(edge))) * side(from, to, point(target(edge))) < 0) {
        crossing.add(new int[] {origin(edge), target(edge)});
      }
    }
    int edge = between(from, to);
    if (constraint(edge) != NONE) {
      return constraint(edge);
    }
    constraints[edge] = segment;
    constraints[twin(edge)] = segment;
    return NONE;
  }

  /** Makes it Delaunay again, after all constraints are in. */
  void restore() {
    restore(IntStream.range(0, edges).boxed().collect(Collectors.toCollection(ArrayDeque::new)));
  }

  /**
   * Marks as inside all triangles that are reached from an edge's without crossing a constraint.
   */
  void fill(int start) {
    Deque<Integer> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      int edge = pending.pop();
      if (edge != NONE && !isInside(edge)) {
        inside.set(edge / 3);
        IntStream.of(edge, next(edge), previous(edge))
            .filter(own -> constraint(own) == NONE)
            .forEach(own -> pending.push(twin(own)));
      }
    }
  }
}
