package hps.problem;

import hps.error.BadInputException;
import hps.internal.input.reader.PointsReader;
import hps.internal.input.shape.PointList;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An immutable list of points, for sources and receivers. Bad ones give a {@link
 * BadInputException}.
 */
public final class Points {
  private final PointList list;

  private Points(double[]... axes) {
    for (int axis = 1; axis < axes.length; axis++) {
      if (axes[axis].length != axes[0].length) {
        throw new BadInputException(
            axes[0].length
                + " values of x, but "
                + axes[axis].length
                + " of "
                + "xyz".charAt(axis)
                + "; give as many of each");
      }
    }
    list = new PointList(axes);
    for (double[] along : axes) {
      for (int k = 0; k < along.length; k++) {
        if (!Double.isFinite(along[k])) {
          throw new BadInputException(
              "point "
                  + k
                  + " is "
                  + Arrays.stream(list.position(k))
                      .mapToObj(Double::toString)
                      .collect(Collectors.joining(", ", "(", ")"))
                  + "; give finite coordinates");
        }
      }
    }
  }

  /** Shares the arrays. */
  static Points of(PointList list) {
    return new Points(
        IntStream.range(0, list.dimension()).mapToObj(list::along).toArray(double[][]::new));
  }

  /** One point. */
  public static Points of(double x, double y) {
    return new Points(new double[] {x}, new double[] {y});
  }

  /** One point in space. */
  public static Points of(double x, double y, double z) {
    return new Points(new double[] {x}, new double[] {y}, new double[] {z});
  }

  /** Points as rows, all {@code {x, y}} or all {@code {x, y, z}}. */
  public static Points of(double[][] rows) {
    int dimension = rows.length > 0 && rows[0].length == 3 ? 3 : 2;
    for (int k = 0; k < rows.length; k++) {
      if (rows[k].length != dimension) {
        throw new BadInputException(
            "point "
                + k
                + " has "
                + rows[k].length
                + " coordinates; give x and y for every point, or x, y and z");
      }
    }
    return of(
        PointList.of(
            dimension, axis -> Arrays.stream(rows).mapToDouble(row -> row[axis]).toArray()));
  }

  /** The points {@code (x[k], y[k])}. The arrays are copied. */
  public static Points fromArrays(double[] x, double[] y) {
    return new Points(x.clone(), y.clone());
  }

  /** The points {@code (x[k], y[k], z[k])}. The arrays are copied. */
  public static Points fromArrays(double[] x, double[] y, double[] z) {
    return new Points(x.clone(), y.clone(), z.clone());
  }

  /** Evenly spaced points from (x0, y0) to (x1, y1), both included; a single one is the first. */
  public static Points along(double x0, double y0, double x1, double y1, int count) {
    return new Points(evenly(x0, x1, count), evenly(y0, y1, count));
  }

  /** The same in space, from (x0, y0, z0) to (x1, y1, z1). */
  public static Points along(
      double x0, double y0, double z0, double x1, double y1, double z1, int count) {
    return new Points(evenly(x0, x1, count), evenly(y0, y1, count), evenly(z0, z1, count));
  }

  private static double[] evenly(double from, double to, int count) {
    if (count < 1 || count > PointsReader.MAX_POINTS) {
      throw new BadInputException(
          "cannot place " + count + " points; give a count from 1 to " + PointsReader.MAX_POINTS);
    }
    return PointsReader.evenly(from, to, count);
  }

  /** 2 in the plane, and 3 in space. */
  public int dimension() {
    return list.dimension();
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

  /** The z of a point in space, counted from 0. */
  public double z(int point) {
    return alongZ()[point];
  }

  /** A copy of all the x. */
  public double[] x() {
    return list.x().clone();
  }

  /** A copy of all the y. */
  public double[] y() {
    return list.y().clone();
  }

  /** A copy of all the z of points in space. */
  public double[] z() {
    return alongZ().clone();
  }

  private double[] alongZ() {
    if (dimension() == 2) {
      throw new BadInputException("these points lie in the plane, and have no z");
    }
    return list.along(2);
  }

  PointList list() {
    return list;
  }
}
