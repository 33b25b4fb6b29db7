package hps.problem;

import hps.error.BadInputException;
import hps.internal.input.reader.PointsReader;
import hps.internal.input.shape.PointList;
import java.util.Arrays;

/**
 * An immutable list of points, for sources and receivers. Bad ones give a {@link
 * BadInputException}.
 */
public final class Points {
  private final PointList list;

  private Points(double[] x, double[] y) {
    for (int k = 0; k < x.length; k++) {
      if (!Double.isFinite(x[k]) || !Double.isFinite(y[k])) {
        throw new BadInputException(
            "point " + k + " is (" + x[k] + ", " + y[k] + "); give finite coordinates");
      }
    }
    list = new PointList(x, y);
  }

  /** One point. */
  public static Points of(double x, double y) {
    return new Points(new double[] {x}, new double[] {y});
  }

  /** Points as rows {@code {x, y}}. */
  public static Points of(double[][] rows) {
    for (int k = 0; k < rows.length; k++) {
      if (rows[k].length != 2) {
        throw new BadInputException(
            "point " + k + " has " + rows[k].length + " coordinates; give x and y");
      }
    }
    return new Points(
        Arrays.stream(rows).mapToDouble(row -> row[0]).toArray(),
        Arrays.stream(rows).mapToDouble(row -> row[1]).toArray());
  }

  /** The points {@code (x[k], y[k])}. The arrays are copied. */
  public static Points fromArrays(double[] x, double[] y) {
    if (x.length != y.length) {
      throw new BadInputException(
          x.length + " values of x, but " + y.length + " of y; give as many of each");
    }
    return new Points(x.clone(), y.clone());
  }

  /** Evenly spaced points from (x0, y0) to (x1, y1), both included; a single one is the first. */
  public static Points along(double x0, double y0, double x1, double y1, int count) {
    if (count < 1 || count > PointsReader.MAX_POINTS) {
      throw new BadInputException(
          "cannot place " + count + " points; give a count from 1 to " + PointsReader.MAX_POINTS);
    }
    return new Points(PointsReader.evenly(x0, x1, count), PointsReader.evenly(y0, y1, count));
  }

  /** How many points there are. */
  public int size() {
    return list.size();
  }

  /** The x of a point, counted from 0. */
  public double x(int point) {
    return list.x()[point];
  }

  /** The y of a point, counted from 0. */
  public double y(int point) {
    return list.y()[point];
  }

  /** A copy of all the x. */
  public double[] x() {
    return list.x().clone();
  }

  /** A copy of all the y. */
  public double[] y() {
    return list.y().clone();
  }

  PointList list() {
    return list;
  }
}
