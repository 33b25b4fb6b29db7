package hps.api;

import hps.error.BadInputException;
import hps.internal.discretization.field.PointValues;
import java.util.stream.IntStream;

/** A field's values at some points, for each case. Every array is a copy, with an entry a point. */
public final class Values {
  private final int points;
  private final int dimension;
  private final PointCoordinate coordinate;

  /** By component, then case, then real or imaginary part, then point. */
  private final double[][][][] data;

  /** Gives a coordinate of the point with some index. */
  interface PointCoordinate {
    double of(int point, int axis);
  }

  Values(long points, int dimension, PointCoordinate coordinate, int cases, boolean gradient) {
    this(
        fitting(points, (double) cases * (gradient ? 1 + dimension : 1)),
        dimension,
        coordinate,
        new double[gradient ? 1 + dimension : 1][cases][2][(int) points]);
  }

  private Values(int points, int dimension, PointCoordinate coordinate, double[][][][] data) {
    this.points = points;
    this.dimension = dimension;
    this.coordinate = coordinate;
    this.data = data;
  }

  private static int fitting(long points, double each) {
    double bytes = 16.0 * (double) points * each;
    if (points > Integer.MAX_VALUE / 2 || bytes > (double) Runtime.getRuntime().maxMemory() / 4) {
      throw new BadInputException(
          "these values take "
              + Math.round(bytes / 1e6)
              + " MB, too much for the driver; ask for fewer, or for a Dataset (to_dataframe in Python)");
    }
    return (int) points;
  }

  /** At most what the readings of so many cases take, if each point lies in a leaf of its own. */
  double shippedBytes(int cases) {
    return (double) points * (32 + cases * (4 + 16.0 * data.length));
  }

  void put(PointValues readings) {
    for (int component = 0; component < data.length; component++) {
      for (int k = 0; k < readings.cases().length; k++) {
        double[][] parts = data[component][readings.cases()[k]];
        for (int n = 0; n < readings.points().length; n++) {
          int at = readings.offset(k, n, component);
          parts[0][(int) readings.points()[n]] = readings.values()[at];
          parts[1][(int) readings.points()[n]] = readings.values()[at + 1];
        }
      }
    }
  }

  /** The points' x. */
  public double[] x() {
    return along(0);
  }

  /** The points' y. */
  public double[] y() {
    return along(1);
  }

  /** The points' z, in space. */
  public double[] z() {
    requireSpace();
    return along(2);
  }

  private double[] along(int axis) {
    return IntStream.range(0, points).mapToDouble(k -> coordinate.of(k, axis)).toArray();
  }

  private void requireSpace() {
    if (dimension == 2) {
      throw new IllegalStateException("these values lie in the plane, and have no z");
    }
  }

  /** The real parts for a case, counted from 0. */
  public double[] re(int caseNumber) {
    return data[0][caseNumber][0].clone();
  }

  /** The imaginary parts for a case, counted from 0. */
  public double[] im(int caseNumber) {
    return data[0][caseNumber][1].clone();
  }

  /** The derivative by x; it must have been asked for. */
  public Values dx() {
    return derivative(1);
  }

  /** The derivative by y; it must have been asked for. */
  public Values dy() {
    return derivative(2);
  }

  /** The derivative by z, in space; it must have been asked for. */
  public Values dz() {
    requireSpace();
    return derivative(3);
  }

  private Values derivative(int component) {
    if (data.length == 1) {
      throw new IllegalStateException(
          "these values have no gradient; ask for them with gradient = true");
    }
    return new Values(points, dimension, coordinate, new double[][][][] {data[component]});
  }
}
