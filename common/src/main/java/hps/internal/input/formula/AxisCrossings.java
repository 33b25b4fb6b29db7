package hps.internal.input.formula;

import hps.internal.input.shape.PointList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds where the state of a switch changes, if it depends on one coordinate alone. */
public final class AxisCrossings {
  private static final int SAMPLES = 1 << 14;
  private static final int BISECTIONS = 50;

  /** Places closer than this share of the range are one. */
  public static final double NARROWEST = 1e-9;

  private AxisCrossings() {}

  /** The one axis that a state in space depends on, or -1. */
  public static int axisOf(Formula state) {
    int[] axes =
        IntStream.range(0, 3).filter(axis -> state.uses(Variable.coordinate(axis))).toArray();
    return axes.length == 1 ? axes[0] : -1;
  }

  /** Between two values of that coordinate. */
  public static List<Double> of(Formula state, double min, double max) {
    double[] places =
        IntStream.rangeClosed(0, SAMPLES)
            .mapToDouble(k -> min + (max - min) * (k * (1 - NARROWEST) / SAMPLES + NARROWEST / 2))
            .toArray();
    double[] states = at(state, places);
    return IntStream.range(0, SAMPLES)
        .filter(k -> states[k] != states[k + 1])
        .mapToObj(k -> bisect(state, places[k], places[k + 1]))
        .toList();
  }

  private static double[] at(Formula state, double... places) {
    return state.at(SamplePoints.of(new PointList(places, places, places))).re();
  }

  private static double bisect(Formula state, double from, double to) {
    double below = at(state, from)[0];
    double low = from;
    double high = to;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      boolean same = at(state, middle)[0] == below;
      low = same ? middle : low;
      high = same ? high : middle;
    }
    return high;
  }
}
