package hps.internal.input.shape;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Points in the plane or in space, in the order that the user gave them. The arrays are shared and
 * never written to.
 */
public final class PointList implements Serializable {
  private static final long serialVersionUID = 2L;

  public static final PointList EMPTY = new PointList(new double[0], new double[0]);

  private final double[][] axes;

  /** From the values of x, of y, and in space of z. */
  public PointList(double[]... axes) {
    if (Arrays.stream(axes).anyMatch(own -> own.length != axes[0].length)) {
      throw new IllegalArgumentException(
          axes[0].length + " values of x, but " + axes[1].length + " of y");
    }
    this.axes = axes;
  }

  /** From the coordinates along each axis. */
  public static PointList of(int dimension, IntFunction<double[]> along) {
    return new PointList(IntStream.range(0, dimension).mapToObj(along).toArray(double[][]::new));
  }

  public int size() {
    return axes[0].length;
  }

  public int dimension() {
    return axes.length;
  }

  public double[] x() {
    return axes[0];
  }

  public double[] y() {
    return axes[1];
  }

  public double[] along(int axis) {
    return axes[axis];
  }

  /** The coordinates of one point. */
  public double[] position(int point) {
    return Arrays.stream(axes).mapToDouble(own -> own[point]).toArray();
  }

  /** No more than so many of them, at even intervals. */
  public PointList thinned(int most) {
    if (size() <= most) {
      return this;
    }
    int[] kept =
        IntStream.range(0, most).map(k -> (int) ((long) k * (size() - 1) / (most - 1))).toArray();
    return of(dimension(), axis -> Arrays.stream(kept).mapToDouble(k -> axes[axis][k]).toArray());
  }
}
