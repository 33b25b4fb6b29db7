package hps.internal.input.model;

import java.util.List;
import java.util.function.BiFunction;

/** A side of the domain's rectangle, or of a leaf. Data on all four are listed in this order. */
public enum RectangleSide {
  XMIN(0, 0),
  XMAX(0, 1),
  YMIN(1, 0),
  YMAX(1, 1);

  public static final List<RectangleSide> ALL = List.of(values());

  private final int axis;
  private final int end;

  RectangleSide(int axis, int end) {
    this.axis = axis;
    this.end = end;
  }

  /** The lower (0) or the upper (1) end of an axis. */
  public static RectangleSide of(int axis, int end) {
    return ALL.get(2 * axis + end);
  }

  /** Its place in {@link #ALL}. */
  public int index() {
    return 2 * axis + end;
  }

  /** The axis that crosses this side. */
  public int axis() {
    return axis;
  }

  /** The axis that runs along it. */
  public int along() {
    return 1 - axis;
  }

  /** 0 at the lower end of its axis, and 1 at the upper one. */
  public int end() {
    return end;
  }

  /** The outward direction on its axis, which is also its reference coordinate. */
  public int sign() {
    return 2 * end - 1;
  }

  public RectangleSide opposite() {
    return of(axis(), 1 - end());
  }

  /** Its key in a problem file, in s and t if the domain is mapped. */
  public String key(Domain domain) {
    return (domain.map() == null ? "xy" : "st").charAt(axis()) + (end() == 0 ? "min" : "max");
  }

  /** Applies a function of a tensor grid to points on this side of the reference square. */
  public <T> T at(double[] points, BiFunction<double[], double[], T> onGrid) {
    return at(sign(), points, onGrid);
  }

  /** The same, on the parallel line that has the given coordinate. */
  public <T> T at(double line, double[] points, BiFunction<double[], double[], T> onGrid) {
    double[] across = {line};
    return axis() == 0 ? onGrid.apply(across, points) : onGrid.apply(points, across);
  }
}
