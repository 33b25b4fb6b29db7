package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.shape.Shape;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rectangle, a shape or a mesh from a file, less some rectangles and shapes. With a map, the
 * rectangles are in the parameters s and t.
 *
 * <p>Its boundaries are numbered: the four sides of the bounds, then the removed rectangles, the
 * obstacles, and last the outline or the mesh's physical curves and the rest of its boundary.
 *
 * @param keys the problem file's key for the condition of each boundary after the first four
 * @param axisymmetric whether x is the radius and y the axis of a body of revolution
 * @param alongZ null in the plane; otherwise the domain is a box, whose next two boundaries are
 *     zmin and zmax
 */
public record Domain(
    Rectangle bounds,
    List<Rectangle> removed,
    @Nullable ParameterMap map,
    List<Shape> obstacles,
    @Nullable Shape outline,
    @Nullable ElementMesh elements,
    List<String> keys,
    boolean axisymmetric,
    @Nullable AxisRange alongZ)
    implements Serializable {
  public static final int INSIDE = -1;
  private static final int SAMPLES = 21;
  private static final double ROUNDING = 1e-13;
  private static final double ROUNDING_AT_A_CURVE = 1e-10;

  /** Real formulas whose first and second variables stand for s and t. */
  public record ParameterMap(Formula x, Formula y) implements Serializable {}

  /** The ends of a box along one axis. */
  public record AxisRange(double min, double max) implements Serializable {
    public double length() {
      return max - min;
    }
  }

  /** In the plane. */
  public Domain(
      Rectangle bounds,
      List<Rectangle> removed,
      @Nullable ParameterMap map,
      List<Shape> obstacles,
      @Nullable Shape outline,
      @Nullable ElementMesh elements,
      List<String> keys,
      boolean axisymmetric) {
    this(bounds, removed, map, obstacles, outline, elements, keys, axisymmetric, null);
  }

  /** In space. */
  public static Domain box(Rectangle bounds, AxisRange alongZ) {
    return new Domain(
        bounds,
        List.of(),
        null,
        List.of(),
        null,
        null,
        List.of("boundary.zmin", "boundary.zmax"),
        false,
        alongZ);
  }

  public int dimension() {
    return alongZ == null ? 2 : 3;
  }

  /** Of the bounds. */
  public AxisRange range(int axis) {
    return axis == 2
        ? Objects.requireNonNull(alongZ)
        : new AxisRange(bounds.min(axis), bounds.max(axis));
  }

  /** Points spread over a box in space, on no line where a formula is likely to be singular. */
  public SamplePoints samples() {
    return SamplePoints.tensor(spread(0), spread(1), spread(2));
  }

  /** The same on one of its sides, with the normal. */
  public SamplePoints samplesOn(int side) {
    double[][] lines = {spread(0), spread(1), spread(2)};
    lines[side / 2] = new double[] {side % 2 == 0 ? range(side / 2).min : range(side / 2).max};
    return SamplePoints.tensor(lines[0], lines[1], lines[2])
        .withNormal(side / 2, 2 * (side % 2) - 1);
  }

  private double[] spread(int axis) {
    return IntStream.range(0, SAMPLES)
        .mapToDouble(k -> range(axis).min + range(axis).length() * (k + 0.4871) / SAMPLES)
        .toArray();
  }

  /** Whether the sides of the bounds are boundaries. */
  public boolean hasSides() {
    return outline == null && elements == null;
  }

  /** The number of the outline, or of a mesh's first physical curve. */
  public int firstOuter() {
    return 4 + removed.size() + obstacles.size();
  }

  /** The key of a boundary's condition, such as {@code boundary.xmin}. */
  public String key(int boundary) {
    return boundary < 4
        ? "boundary." + RectangleSide.ALL.get(boundary).key(this)
        : keys.get(boundary - 4);
  }

  public boolean contains(double s, double t) {
    return boundaryAt(new Vec(s, t)) == INSIDE;
  }

  /** Whether it comes within rounding of a point. The solver judges mapped domains. */
  public boolean reaches(double x, double y) {
    double rounding = shapes().isEmpty() ? ROUNDING : ROUNDING_AT_A_CURVE;
    double dx = ROUNDING * Math.abs(x) + rounding * bounds.length(0);
    double dy = ROUNDING * Math.abs(y) + rounding * bounds.length(1);
    return map != null
        || contains(x + dx, y + dy)
        || contains(x - dx, y - dy)
        || contains(x + dx, y - dy)
        || contains(x - dx, y + dy);
  }

  /** The same for a point with any number of coordinates. */
  public boolean reaches(double[] point) {
    return reaches(point[0], point[1])
        && (alongZ == null
            || Math.max(alongZ.min - point[2], point[2] - alongZ.max)
                <= ROUNDING * (Math.abs(point[2]) + alongZ.length()));
  }

  /** The boundary behind which the point with these parameters lies, or {@link #INSIDE}. */
  public int boundaryAt(Vec at) {
    if (axisymmetric && map == null && at.x() < 0) {
      return RectangleSide.XMIN.index();
    }
    if (elements != null) {
      return elements.elementAt(at.x(), at.y()) < 0 ? firstOuter() : INSIDE;
    }
    if (outline != null && !outline.contains(at.x(), at.y())) {
      return firstOuter();
    }
    for (RectangleSide side : RectangleSide.ALL) {
      if (outline == null && side.sign() * (at.along(side.axis()) - bounds.at(side)) > 0) {
        return side.index();
      }
    }
    for (int k = 0; k < removed.size(); k++) {
      if (removed.get(k).contains(at.x(), at.y())) {
        return 4 + k;
      }
    }
    Vec point = obstacles.isEmpty() ? at : position(at);
    for (int k = 0; k < obstacles.size(); k++) {
      if (obstacles.get(k).contains(point.x(), point.y())) {
        return 4 + removed.size() + k;
      }
    }
    return INSIDE;
  }

  /** The point that has these parameters. */
  public Vec position(Vec parameters) {
    SamplePoints at = SamplePoints.point(parameters.x(), parameters.y());
    return map == null ? parameters : new Vec(map.x.at(at).re()[0], map.y.at(at).re()[0]);
  }

  /** Whether a point lies on the axis of an axisymmetric domain. */
  public boolean isOnTheAxis(Vec point) {
    return axisymmetric && Math.abs(point.x()) <= 1e-12 * (Math.abs(point.y()) + bounds.length(0));
  }

  /** Whether a side of the bounds does. The boundary of a shape or a mesh counts as XMIN there. */
  public boolean isOnTheAxis(RectangleSide side) {
    return DoubleStream.of(0.1, 0.47, 0.8)
        .mapToObj(
            share ->
                Vec.of(
                    side.axis(),
                    bounds.at(side),
                    bounds.min(side.along()) + share * bounds.length(side.along())))
        .allMatch(parameters -> axisymmetric && isOnTheAxis(position(parameters)));
  }

  /** The shapes that bound it. */
  public List<Shape> shapes() {
    return Stream.concat(obstacles.stream(), Stream.ofNullable(outline)).toList();
  }
}
