package hps.internal.input.formula;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a formula is wanted. On a tensor grid, what depends on x alone or y alone is
 * computed once for each line, which makes most formulas many times cheaper.
 */
public final class SamplePoints {
  /** The computed fields that a {@link FieldFormula} reads at these points. */
  public interface Fields {
    /** In fresh arrays, with imaginary parts: the value (0), d/dx (1) or d/dy (2). */
    SampleValues at(int field, int component);
  }

  private static final Fields NO_FIELDS =
      (field, component) -> {
        throw new IllegalArgumentException("these sites have no fields");
      };

  private final double[] x;
  private final double[] y;
  private final boolean tensor;
  private final double @Nullable [] normalX;
  private final double @Nullable [] normalY;
  private final Branch branch;
  private final Fields fields;

  private SamplePoints(
      double[] x,
      double[] y,
      boolean tensor,
      double @Nullable [] normalX,
      double @Nullable [] normalY,
      Branch branch,
      Fields fields) {
    this.fields = fields;
    this.x = x;
    this.y = y;
    this.tensor = tensor;
    this.normalX = normalX;
    this.normalY = normalY;
    this.branch = branch;
  }

  /** All pairs, with {@code (xs[i], ys[j])} at index {@code i + j * xs.length}. */
  public static SamplePoints tensor(double[] xs, double[] ys) {
    return new SamplePoints(xs, ys, true, null, null, Branch.NONE, NO_FIELDS);
  }

  public static SamplePoints scattered(double[] x, double[] y) {
    return new SamplePoints(x, y, false, null, null, Branch.NONE, NO_FIELDS);
  }

  public static SamplePoints point(double x, double y) {
    return scattered(new double[] {x}, new double[] {y});
  }

  /** Points on a boundary, with the outward unit normal at each. */
  public static SamplePoints onBoundary(
      double[] x, double[] y, double[] normalX, double[] normalY) {
    return new SamplePoints(x, y, false, normalX, normalY, Branch.NONE, NO_FIELDS);
  }

  /** The same points, at which formulas take the given branch. */
  public SamplePoints on(Branch other) {
    return new SamplePoints(x, y, tensor, normalX, normalY, other, fields);
  }

  /** The same points, with the values of some fields at them. */
  public SamplePoints with(Fields values) {
    return new SamplePoints(x, y, tensor, normalX, normalY, branch, values);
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

  /** The sites with these indices. */
  public SamplePoints subset(int[] indices) {
    return new SamplePoints(
        pick(indices, this::x),
        pick(indices, this::y),
        false,
        normalX == null ? null : pick(indices, k -> normalX[k]),
        normalY == null ? null : pick(indices, k -> normalY[k]),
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
}
