package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Interpolation between samples, wherever a subclass keeps them. The plane is the layer k = 0. */
abstract class MultilinearGrid implements SampledGrid {
  private static final long serialVersionUID = 1L;

  /** Access to the samples for the length of one call, on one thread. */
  interface SampleLookup {
    double get(int i, int j, int k);
  }

  private final String name;
  private final Axis[] axes;

  /** Travels with the grid once it is known, so that no task reads the whole file again. */
  private volatile @Nullable GridStatistics survey;

  /** Every frequency of a sweep asks for the same box. */
  private transient volatile @Nullable GridExtremes lastExtremes;

  MultilinearGrid(String name, List<Axis> axes) {
    this.name = name;
    this.axes = axes.toArray(Axis[]::new);
  }

  abstract SampleLookup samples();

  abstract void scan(SampleVisitor visitor);

  GridStatistics takeSurvey() {
    return GridStatistics.of(this::scan);
  }

  final GridStatistics survey() {
    GridStatistics known = survey;
    if (known == null) {
      known = takeSurvey();
      survey = known;
    }
    return known;
  }

  final GridExtremes extremes(List<GridExtremes.IndexRange> box) {
    GridExtremes known = lastExtremes;
    if (known == null || !known.box().equals(box)) {
      known = GridExtremes.find(this, box);
      lastExtremes = known;
    }
    return known;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final List<Axis> axes() {
    return List.of(axes);
  }

  @Override
  public final double[] toArray() {
    double[] all = new double[shape().stream().reduce(1, Math::multiplyExact)];
    scan((index, value) -> all[(int) index] = value);
    return all;
  }

  @Override
  public final String digest() {
    return survey().digest(axes());
  }

  @Override
  public final double[] at(double[]... coordinates) {
    requireMatching(coordinates, axes.length);
    SampleLookup samples = samples();
    double[] values = new double[coordinates[0].length];
    for (int k = 0; k < values.length; k++) {
      values[k] =
          interpolate(
              samples,
              index(axes[0], coordinates[0][k]),
              index(axes[1], coordinates[1][k]),
              axes.length == 2 ? 0 : index(axes[2], coordinates[2][k]));
    }
    return values;
  }

  @Override
  public final double[] onTensor(double[] xs, double[]... others) {
    requireMatching(others, axes.length - 1);
    SampleLookup samples = samples();
    double[] x = new double[xs.length];
    Arrays.setAll(x, i -> index(axes[0], xs[i]));
    double[] values = new double[Math.multiplyExact(xs.length, others[0].length)];
    for (int j = 0; j < others[0].length; j++) {
      double z = axes.length == 2 ? 0 : index(axes[2], others[1][j]);
      interpolateLine(samples, x, index(axes[1], others[0][j]), z, values, j * xs.length);
    }
    return values;
  }

  private static void requireMatching(double[][] coordinates, int count) {
    if (coordinates.length != count
        || coordinates[0].length != coordinates[count - 1].length
        || coordinates[0].length != coordinates[count / 2].length) {
      throw new IllegalArgumentException(
          "expected "
              + count
              + " arrays of one length, not "
              + Arrays.stream(coordinates).map(own -> own.length).toList());
    }
  }

  /** As {@link #interpolate}, but the points between the same samples read them once. */
  private static void interpolateLine(
      SampleLookup samples, double[] x, double y, double z, double[] values, int start) {
    int cell = -1;
    double left = 0;
    double right = 0;
    for (int k = 0; k < x.length; k++) {
      int i = (int) x[k];
      double weight = x[k] - i;
      if (!(weight > 0) || Double.isNaN(y + z)) {
        values[start + k] = interpolate(samples, x[k], y, z);
        continue;
      }
      if (i != cell) {
        left = cell >= 0 && i == cell + 1 ? right : acrossX(samples, i, y, z);
        right = acrossX(samples, i + 1, y, z);
        cell = i;
      }
      values[start + k] = left + weight * (right - left);
    }
  }

  /** The fractional index, made whole within rounding so that a node ignores its neighbours. */
  static double index(Axis axis, double coordinate) {
    if (axis.count() == 1) {
      return Double.isNaN(coordinate) ? Double.NaN : 0;
    }
    double index = (coordinate - axis.origin()) / axis.spacing();
    double node = Math.rint(index);
    double rounding = 0x1p-51 * (Math.abs(coordinate) + Math.abs(axis.origin()));
    boolean onNode = Math.abs((index - node) * axis.spacing()) <= rounding;
    return Math.max(0, Math.min(axis.count() - 1, onNode ? node : index));
  }

  /**
   * At fractional indices. A sample of zero weight is never read: it may be NaN, or beyond the
   * edge.
   */
  private static double interpolate(SampleLookup samples, double x, double y, double z) {
    if (Double.isNaN(x + y + z)) {
      return Double.NaN;
    }
    int i = (int) x;
    double weight = x - i;
    double left = acrossX(samples, i, y, z);
    return weight == 0 ? left : left + weight * (acrossX(samples, i + 1, y, z) - left);
  }

  private static double acrossX(SampleLookup samples, int i, double y, double z) {
    int k = (int) z;
    double weight = z - k;
    double first = alongY(samples, i, y, k);
    return weight == 0 ? first : first + weight * (alongY(samples, i, y, k + 1) - first);
  }

  private static double alongY(SampleLookup samples, int i, double y, int k) {
    int j = (int) y;
    double weight = y - j;
    double first = samples.get(i, j, k);
    return weight == 0 ? first : first + weight * (samples.get(i, j + 1, k) - first);
  }
}
