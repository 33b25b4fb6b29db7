package hps.internal.input.formula;

import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a formula is wanted. On a tensor grid, what depends on x alone or y alone is
 * computed once for each line, which makes most formulas many times cheaper.
 */
public final class SamplePoints {
  /** The computed fields that a {@link FieldFormula} reads at these points. */
  public interface Fields {
    /** In fresh arrays, with imaginary parts: the value (0), d/dx (1), d/dy (2) or d/dz (3). */
    SampleValues at(int field, int component);
  }

  /** What points in space have beside the others. There is a z for each y. */
  @SuppressWarnings("ArrayRecordComponent")
  private record ThirdAxis(double[] z, double @Nullable [] normal) {}

  private static final Fields NO_FIELDS =
      (field, component) -> {
        throw new IllegalArgumentException("these sites have no fields");
      };

  private final double[] x;
  private final double[] y;
  private final boolean tensor;
  private final double @Nullable [] normalX;
  private final double @Nullable [] normalY;
  private final @Nullable ThirdAxis third;
  private final Branch branch;
  private final Fields fields;

  private SamplePoints(
      double[] x,
      double[] y,
      boolean tensor,
      double @Nullable [] normalX,
      double @Nullable [] normalY,
      @Nullable ThirdAxis third,
      Branch branch,
      Fields fields) {
    this.fields = fields;
    this.third = third;
    this.x = x;
    this.y = y;
    this.tensor = tensor;
    this.normalX = normalX;
    this.normalY = normalY;
    this.branch = branch;
  }

  /** All pairs, with {@code (xs[i], ys[j])} at index {@code i + j * xs.length}. */
  public static SamplePoints tensor(double[] xs, double[] ys) {
    return new SamplePoints(xs, ys, true, null, null, null, Branch.NONE, NO_FIELDS);
  }

  public static SamplePoints scattered(double[] x, double[] y) {
    return new SamplePoints(x, y, false, null, null, null, Branch.NONE, NO_FIELDS);
  }

  /** All triples, with x fastest and z slowest. */
  public static SamplePoints tensor(double[] xs, double[] ys, double[] zs) {
    int[] lines = IntStream.range(0, ys.length * zs.length).toArray();
    return tensor(xs, pick(lines, k -> ys[k % ys.length]))
        .inSpace(pick(lines, k -> zs[k / ys.length]));
  }

  /** The points of a list, in the plane or in space. */
  public static SamplePoints of(PointList points) {
    SamplePoints flat = scattered(points.x(), points.y());
    return points.dimension() == 2 ? flat : flat.inSpace(points.along(2));
  }

  private SamplePoints inSpace(double[] z) {
    return new SamplePoints(x, y, tensor, null, null, new ThirdAxis(z, null), branch, fields);
  }

  /** The same points in space, on a side whose outward normal lies along an axis. */
  public SamplePoints withNormal(int axis, int sign) {
    int[] all = IntStream.range(0, size()).toArray();
    IntFunction<double[]> normal = own -> pick(all, k -> own == axis ? sign : 0);
    return new SamplePoints(
        pick(all, this::x),
        pick(all, this::y),
        false,
        normal.apply(0),
        normal.apply(1),
        new ThirdAxis(pick(all, this::z), normal.apply(2)),
        branch,
        fields);
  }

  public static SamplePoints point(double x, double y) {
    return scattered(new double[] {x}, new double[] {y});
  }

  /** Points on a boundary, with the outward unit normal at each. */
  public static SamplePoints onBoundary(
      double[] x, double[] y, double[] normalX, double[] normalY) {
    return new SamplePoints(x, y, false, normalX, normalY, null, Branch.NONE, NO_FIELDS);
  }

  /** The same points, at which formulas take the given branch. */
  public SamplePoints on(Branch other) {
    return new SamplePoints(x, y, tensor, normalX, normalY, third, other, fields);
  }

  /** The same points, with the values of some fields at them. */
  public SamplePoints with(Fields values) {
    return new SamplePoints(x, y, tensor, normalX, normalY, third, branch, values);
  }

  Fields fields() {
    return fields;
  }

  public Branch branch() {
    return branch;
  }

  public int size() {
    return tensor ? x.length * y.length : x.length;
  }

  public double x(int site) {
    return x[tensor ? site % x.length : site];
  }

  public double y(int site) {
    return y[tensor ? site / x.length : site];
  }

  private double z(int site) {
    return Objects.requireNonNull(third).z[tensor ? site / x.length : site];
  }

  /** Its two or three coordinates. */
  public double[] position(int site) {
    return third == null
        ? new double[] {x(site), y(site)}
        : new double[] {x(site), y(site), z(site)};
  }

  /** The sites with these indices. */
  public SamplePoints subset(int[] indices) {
    return new SamplePoints(
        pick(indices, this::x),
        pick(indices, this::y),
        false,
        normalX == null ? null : pick(indices, k -> normalX[k]),
        normalY == null ? null : pick(indices, k -> normalY[k]),
        third == null
            ? null
            : new ThirdAxis(
                pick(indices, this::z),
                third.normal == null ? null : pick(indices, k -> third.normal[k])),
        branch,
        NO_FIELDS);
  }

  private static double[] pick(int[] indices, IntToDoubleFunction value) {
    return Arrays.stream(indices).mapToDouble(value).toArray();
  }

  boolean isTensor() {
    return tensor;
  }

  /** One entry for each line of a tensor grid, otherwise one for each site. */
  double[] xs() {
    return x;
  }

  double[] ys() {
    return y;
  }

  double @Nullable [] normalX() {
    return normalX;
  }

  double @Nullable [] normalY() {
    return normalY;
  }

  double @Nullable [] zs() {
    return third == null ? null : third.z;
  }

  double @Nullable [] normalZ() {
    return third == null ? null : third.normal;
  }
}
