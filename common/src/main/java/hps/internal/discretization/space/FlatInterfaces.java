package hps.internal.discretization.space;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The planes across an axis on which a coefficient or a load has a jump or a kink. */
final class FlatInterfaces {
  private static final int SAMPLES = 1 << 14;
  private static final int BISECTIONS = 50;

  /** Planes closer than this share of the domain are one. */
  private static final double NARROWEST = 1e-9;

  private final Operator operator;
  private final List<List<Double>> planes = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  FlatInterfaces(Operator operator, List<Formula> loads) {
    this.operator = operator;
    operator.mesh().lines().forEach(lines -> planes.add(new ArrayList<>(lines)));
    if (operator.mesh().fit()) {
      Stream.concat(operator.equation().coefficients().stream(), loads.stream())
          .flatMap(own -> own.interfaces().stream())
          .forEach(this::follow);
    }
  }

  private void follow(Formula state) {
    int[] axes =
        IntStream.range(0, 3).filter(axis -> state.uses(Variable.coordinate(axis))).toArray();
    if (axes.length == 1) {
      Domain.AxisRange range = operator.domain().range(axes[0]);
      double[] places =
          IntStream.rangeClosed(0, SAMPLES)
              .mapToDouble(
                  k ->
                      range.min()
                          + range.length() * (k * (1 - NARROWEST) / SAMPLES + NARROWEST / 2))
              .toArray();
      double[] states = at(state, places);
      IntStream.range(0, SAMPLES)
          .filter(k -> states[k] != states[k + 1])
          .forEach(k -> planes.get(axes[0]).add(bisect(state, places[k], places[k + 1])));
    } else if (Arrays.stream(state.at(operator.domain().samples()).re()).distinct().count() > 1) {
      warnings.add(
          state
              .origin()
              .describe(
                  "'%s' has an interface that is not a plane across an axis. In three dimensions the leaves do not follow it, which leaves few correct digits; smooth it over a leaf"
                      .formatted(state)));
    }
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

  /** The domain's ends along an axis, and the planes between them. */
  List<Double> stops(int axis) {
    Domain.AxisRange range = operator.domain().range(axis);
    double slack = NARROWEST * range.length();
    List<Double> stops = new ArrayList<>(List.of(range.min()));
    for (double plane : new TreeSet<>(planes.get(axis))) {
      if (plane > stops.get(stops.size() - 1) + slack && plane < range.max() - slack) {
        stops.add(plane);
      }
    }
    stops.add(range.max());
    return stops;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
