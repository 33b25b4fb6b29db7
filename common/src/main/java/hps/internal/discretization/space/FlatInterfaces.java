package hps.internal.discretization.space;

import hps.internal.input.formula.AxisCrossings;
import hps.internal.input.formula.Formula;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The planes across an axis on which a coefficient or a load has a jump or a kink. */
final class FlatInterfaces {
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
    int axis = AxisCrossings.axisOf(state);
    if (axis >= 0) {
      Domain.AxisRange range = operator.domain().range(axis);
      planes.get(axis).addAll(AxisCrossings.of(state, range.min(), range.max()));
    } else if (Arrays.stream(state.at(operator.domain().samples()).re()).distinct().count() > 1) {
      warnings.add(
          state
              .origin()
              .describe(
                  "'%s' has an interface that is not a plane across an axis. In three dimensions the leaves do not follow it, which leaves few correct digits; smooth it over a leaf"
                      .formatted(state)));
    }
  }

  /** The domain's ends along an axis, and the planes between them. */
  List<Double> stops(int axis) {
    Domain.AxisRange range = operator.domain().range(axis);
    double slack = AxisCrossings.NARROWEST * range.length();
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
