package hps.internal.input.model;

import java.io.Serializable;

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
}
