package hps.internal.input.model;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.LevelSets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Where some formulas jump or have a kink in a domain that is not mapped.
 *
 * @param lines for each axis, the coordinates of the straight interfaces across it, ascending
 */
public record MaterialInterfaces(List<List<Double>> lines) {
  /** Lines nearer than this share of the domain are one line of a lattice. */
  public static final double NARROWEST = 1e-10;

  /** Interfaces that cut the domain into more cells than this are not followed. */
  public static final int MOST_CELLS = 16_384;

  public static MaterialInterfaces of(List<Formula> formulas, Rectangle bounds) {
    List<LevelSet> all =
        formulas.stream().flatMap(formula -> LevelSets.of(formula).stream()).distinct().toList();
    return new MaterialInterfaces(List.of(lines(all, bounds, 0), lines(all, bounds, 1)));
  }

  private static List<Double> lines(List<LevelSet> all, Rectangle bounds, int axis) {
    double rounding = 1e-14 * (Math.abs(bounds.min(axis)) + Math.abs(bounds.max(axis)));
    List<Double> lines = new ArrayList<>();
    double last = bounds.min(axis);
    for (double line :
        all.stream()
            .filter(set -> set.axis() == axis)
            .flatMapToDouble(
                set -> DoubleStream.of(set.crossings(bounds.min(axis), bounds.max(axis))))
            .sorted()
            .toArray()) {
      if (line > last + rounding && line < bounds.max(axis) - rounding) {
        lines.add(line);
        last = line;
      }
    }
    return lines;
  }

  public boolean areTooMany() {
    return (lines.get(0).size() + 1L) * (lines.get(1).size() + 1L) > MOST_CELLS;
  }
}
