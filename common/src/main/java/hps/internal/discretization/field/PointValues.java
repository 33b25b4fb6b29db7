package hps.internal.discretization.field;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Some cases' values at some of the points asked for: a piece of a few megabytes at most.
 *
 * @param cases the case numbers
 * @param points each point's index in its list or lattice
 * @param components 1 for the value alone; with a gradient, one more for each axis
 * @param values real and imaginary parts in turn; by case, then point, then component
 */
@SuppressWarnings("ArrayRecordComponent")
public record PointValues(int[] cases, long[] points, int components, double[] values)
    implements Serializable {

  /** A function's values at a probe's points, which are NaN outside the domain. */
  public static PointValues of(
      SubtreeFunction function, LeafProbe probe, int[] cases, boolean gradient) {
    int count = probe.indices().length;
    if (probe.leaf() == null) {
      double[] none = new double[2 * count * probe.components(gradient) * cases.length];
      Arrays.fill(none, Double.NaN);
      return new PointValues(cases, probe.indices(), probe.components(gradient), none);
    }
    return of(cases, probe.indices(), function.at(probe, gradient));
  }

  /** From a matrix for each component, with a row for each point and a column for each case. */
  public static PointValues of(int[] cases, long[] points, Matrix... values) {
    int count = points.length;
    int components = values.length;
    double[] numbers = new double[2 * count * components * cases.length];
    PointValues result = new PointValues(cases, points, components, numbers);
    for (int component = 0; component < components; component++) {
      for (int k = 0; k < values[component].size(); k++) {
        int at = result.offset(k / count, k % count, component);
        numbers[at] = values[component].re(k);
        numbers[at + 1] = values[component].im(k);
      }
    }
    return result;
  }

  /** The position in {@link #values} of a real part, for the k-th case and n-th point here. */
  public int offset(int k, int n, int component) {
    return 2 * ((k * points.length + n) * components + component);
  }
}
