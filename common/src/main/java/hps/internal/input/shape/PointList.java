package hps.internal.input.shape;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Points in the order that the user gave them. The arrays are shared and never written to. */
public final class PointList implements Serializable {
  private static final long serialVersionUID = 1L;
  public static final PointList EMPTY = new PointList(new double[0], new double[0]);

  private final double[] x;
  private final double[] y;

  public PointList(double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " values of x, but " + y.length + " of y");
    }
    this.x = x;
    this.y = y;
  }

  public int size() {
    return x.length;
  }

  public double[] x() {
    return x;
  }

  public double[] y() {
    return y;
  }

  /** No more than so many of them, at even intervals. */
  public PointList thinned(int most) {
    if (size() <= most) {
      return this;
    }
    int[] kept =
        IntStream.range(0, most).map(k -> (int) ((long) k * (size() - 1) / (most - 1))).toArray();
    return new PointList(
        Arrays.stream(kept).mapToDouble(k -> x[k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> y[k]).toArray());
  }
}
