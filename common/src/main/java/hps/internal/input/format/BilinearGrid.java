package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Interpolation between samples, wherever a subclass keeps them. */
abstract class BilinearGrid implements SampledGrid {
  private static final long serialVersionUID = 1L;

  /** Access to the samples for the length of one call, on one thread. */
  interface SampleLookup {
    double get(int i, int j);
  }

  private final String name;
  private final Axis x;
  private final Axis y;

  /** Travels with the grid once it is known, so that no task reads the whole file again. */
  private volatile @Nullable GridStatistics survey;

  BilinearGrid(String name, Axis x, Axis y) {
    this.name = name;
    this.x = x;
    this.y = y;
  }

  abstract SampleLookup samples();

  abstract void scan(SampleVisitor visitor);

  GridStatistics takeSurvey() {
    return GridStatistics.of(y.count(), this::scan);
  }

  final GridStatistics survey() {
    GridStatistics known = survey;
    if (known == null) {
      known = takeSurvey();
      survey = known;
    }
    return known;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final Axis x() {
    return x;
  }

  @Override
  public final Axis y() {
    return y;
  }

  @Override
  public final double[] toArray() {
    int ny = y().count();
    double[] all = new double[Math.multiplyExact(x().count(), ny)];
    scan((i, j, value) -> all[i * ny + j] = value);
    return all;
  }

  @Override
  public final String digest() {
    return survey().digest(x, y);
  }

  @Override
  public final double[] at(double[] xs, double[] ys) {
    if (xs.length != ys.length) {
      throw new IllegalArgumentException(xs.length + " values of x, but " + ys.length + " of y");
    }
    SampleLookup samples = samples();
    double[] values = new double[xs.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = interpolate(samples, index(x, xs[k]), index(y, ys[k]));
    }
    return values;
  }

  @Override
  public final double[] onTensor(double[] xs, double[] ys) {
    SampleLookup samples = samples();
    double[] across = new double[xs.length];
    Arrays.setAll(across, i -> index(x, xs[i]));
    double[] values = new double[Math.multiplyExact(xs.length, ys.length)];
    for (int j = 0; j < ys.length; j++) {
      double down = index(y, ys[j]);
      interpolateLine(samples, across, down, values, j * xs.length);
    }
    return values;
  }

  /** As {@link #interpolate}, but the points between the same samples read them once. */
  private static void interpolateLine(
      SampleLookup samples, double[] across, double down, double[] values, int start) {
    int cell = -1;
    double left = 0;
    double right = 0;
    for (int k = 0; k < across.length; k++) {
      int i = (int) across[k];
      double weight = across[k] - i;
      if (!(weight > 0) || Double.isNaN(down)) {
        values[start + k] = interpolate(samples, across[k], down);
        continue;
      }
      if (i != cell) {
        left = cell >= 0 && i == cell + 1 ? right : alongY(samples, i, down);
        right = alongY(samples, i + 1, down);
        cell = i;
      }
      values[start + k] = left + weight * (right - left);
    }
  }

  /** The fractional index, made whole within rounding so that a node ignores its neighbours. */
  private static double index(Axis axis, double coordinate) {
    if (axis.count() == 1) {
      return Double.isNaN(coordinate) ? Double.NaN : 0;
    }
    double index = (coordinate - axis.origin()) / axis.spacing();
    double node = Math.rint(index);
    double rounding = 0x1p-51 * (Math.abs(coordinate) + Math.abs(axis.origin()));
    boolean onNode = Math.abs((index - node) * axis.spacing()) <= rounding;
    return Math.max(0, Math.min(axis.count() - 1, onNode ? node : index));
  }

  /** A sample of zero weight is never read: it may be NaN, or beyond the edge. */
  private static double interpolate(SampleLookup samples, double across, double down) {
    if (Double.isNaN(across + down)) {
      return Double.NaN;
    }
    int i = (int) across;
    double weight = across - i;
    double left = alongY(samples, i, down);
    return weight == 0 ? left : left + weight * (alongY(samples, i + 1, down) - left);
  }

  private static double alongY(SampleLookup samples, int i, double down) {
    int j = (int) down;
    double weight = down - j;
    double first = samples.get(i, j);
    return weight == 0 ? first : first + weight * (samples.get(i, j + 1) - first);
  }
}
