package hps.internal.field;

import java.io.Serializable;

/**
 * Some cases' values at some of the points asked for: a piece of a few megabytes at most.
 *
 * @param cases the case numbers
 * @param points each point's index in its list or lattice
 * @param components 1 for the value alone; 3 for the value, d/dx and d/dy
 * @param values real and imaginary parts in turn; by case, then point, then component
 */
@SuppressWarnings("ArrayRecordComponent")
public record Readings(int[] cases, long[] points, int components, double[] values)
    implements Serializable {

  /** The position in {@link #values} of a real part, for the k-th case and n-th point here. */
  public int offset(int k, int n, int component) {
    return 2 * ((k * points.length + n) * components + component);
  }
}
