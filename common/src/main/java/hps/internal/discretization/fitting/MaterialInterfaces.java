package hps.internal.discretization.fitting;

import hps.internal.discretization.geometry.Chart;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Switch;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The interfaces that a mesh is to follow, and warnings about those that it will not. */
public final class MaterialInterfaces {
  /** Points and lines nearer than this share of the domain are one. */
  public static final double NARROWEST = 1e-10;

  /** Straight interfaces that cut the domain into more cells than this are not followed. */
  private static final int MOST_CELLS = 16_384;

  private static final String OUTCOME =
      "; it is projected on the leaves that it crosses, which leaves few digits. Check the error estimate, or set mesh.fit: false to accept this";

  private final Operator operator;
  private final List<MaterialInterface> followed = new ArrayList<>();
  private final Map<KeyLocation, String> warnings = new LinkedHashMap<>();

  /** Of the coefficients, and of the loads too unless that makes too many lines. */
  public MaterialInterfaces(Operator operator, List<Formula> loads, Chart chart) {
    this.operator = operator;
    Set<Switch> seen = new HashSet<>();
    for (List<Formula> formulas : List.of(operator.equation().coefficients(), loads)) {
      int before = followed.size();
      for (Formula formula : formulas) {
        Switch.of(formula).stream()
            .filter(seen::add)
            .forEach(own -> add(own, formula.origin(), chart));
      }
      if ((lines(0).size() + 1L) * (lines(1).size() + 1L) > MOST_CELLS) {
        followed
            .subList(before, followed.size())
            .removeIf(own -> own.lines().stream().anyMatch(lines -> !lines.isEmpty()));
        warn(
            operator.origins().of("mesh"),
            "the jumps and kinks cut the domain into more than "
                + MOST_CELLS
                + " cells, so the mesh does not follow them all");
      }
    }
    for (int axis = 0; axis < 2; axis++) {
      List<Double> lines = lines(axis);
      for (int k = 1; k < lines.size(); k++) {
        if (lines.get(k) - lines.get(k - 1)
            <= NARROWEST * operator.domain().bounds().length(axis)) {
          warn(
              operator.origins().of("mesh"),
              String.format(
                  Locale.ROOT,
                  "the layer at %s = %.4g is too thin for a leaf, so the mesh does not follow it",
                  (chart.isBox() ? "xy" : "st").charAt(axis),
                  lines.get(k)));
        }
      }
    }
  }

  /** The distance in the plane of the parameters below which two points are one. */
  public static double tolerance(Rectangle bounds) {
    return NARROWEST * Math.max(bounds.length(0), bounds.length(1))
        + 1e-13 * (Math.abs(bounds.xMin()) + Math.abs(bounds.yMin()));
  }

  private void add(Switch own, KeyLocation origin, Chart chart) {
    try {
      if (operator.mesh().fit()) {
        followed.add(MaterialInterface.of(own, origin, operator.domain(), chart));
      }
    } catch (FittingFailure failure) {
      warn(origin, failure.place(), failure.getMessage());
    }
  }

  public List<MaterialInterface> all() {
    return List.copyOf(followed);
  }

  /**
   * The coordinates of the straight interfaces across an axis, ascending, and inside the domain.
   */
  public List<Double> lines(int axis) {
    Rectangle bounds = operator.domain().bounds();
    double rounding = 1e-14 * (Math.abs(bounds.min(axis)) + Math.abs(bounds.max(axis)));
    List<Double> lines = new ArrayList<>();
    double last = bounds.min(axis);
    for (double line :
        followed.stream().flatMap(own -> own.lines().get(axis).stream()).sorted().toList()) {
      if (line > last + rounding && line < bounds.max(axis) - rounding) {
        lines.add(line);
        last = line;
      }
    }
    return lines;
  }

  /** The digests of the switches that have one state on each leaf. */
  public Set<String> digests() {
    return followed.stream()
        .map(MaterialInterface::digest)
        .filter(Objects::nonNull)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Leaves an interface to projection. The cause completes "the jump near here ...". */
  public void drop(MaterialInterface lost, Vec place, String cause) {
    followed.remove(lost);
    warn(lost.origin(), place, cause);
  }

  public void warn(KeyLocation origin, Vec place, String cause) {
    warn(
        origin,
        "the jump or kink near "
            + operator.domain().position(place)
            + " "
            + cause
            + ", so the mesh does not follow it");
  }

  private void warn(KeyLocation origin, String fault) {
    warnings.putIfAbsent(origin, origin.describe(fault + OUTCOME));
  }

  /** One at most for each key of the problem. */
  public List<String> warnings() {
    return List.copyOf(warnings.values());
  }
}
