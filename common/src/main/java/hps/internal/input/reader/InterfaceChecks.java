package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.LevelSet;
import hps.internal.input.formula.LevelSets;
import hps.internal.input.model.Domain;
import hps.internal.input.model.MaterialInterfaces;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Warns of the jumps and kinks that the mesh will not follow. A sweep says so once for each key.
 */
final class InterfaceChecks {
  private static final String OUTCOME =
      "; it is projected on the leaves that it crosses, which leaves few digits. Check the error estimate, or set mesh.fit: false to accept this";

  private final InputWarnings warnings;
  private final Set<LevelSet> tried = new HashSet<>();
  private final Set<KeyLocation> reported = new HashSet<>();

  InterfaceChecks(InputWarnings warnings) {
    this.warnings = warnings;
  }

  void check(Operator operator, Formula load) {
    Domain domain = operator.domain();
    if (!operator.mesh().fit() || domain.map() != null) {
      return;
    }
    List<Formula> formulas =
        Stream.concat(operator.equation().coefficients().stream(), Stream.of(load)).toList();
    boolean anyNew = false;
    for (Formula formula : formulas) {
      for (LevelSet set : LevelSets.of(formula)) {
        if (tried.add(set)) {
          anyNew = true;
          checkCurve(set, formula.origin(), domain);
        }
      }
    }
    if (anyNew) {
      checkLines(MaterialInterfaces.of(formulas, domain.bounds()), operator);
    }
  }

  private void checkCurve(LevelSet set, KeyLocation origin, Domain domain) {
    Rectangle box = domain.bounds();
    double[] place =
        set.axis() >= 0 || reported.contains(origin)
            ? null
            : set.somewhereIn(
                new double[] {box.xMin(), box.yMin()},
                new double[] {box.xMax(), box.yMax()},
                (x, y) -> domain.removed().stream().noneMatch(hole -> hole.contains(x, y)));
    if (place != null) {
      warn(
          origin,
          String.format(
              Locale.ROOT,
              "the jump or kink near (%.4g, %.4g) is not a straight line along an axis, so the mesh does not follow it",
              place[0],
              place[1]));
    }
  }

  private void checkLines(MaterialInterfaces found, Operator operator) {
    KeyLocation origin = operator.origins().of("mesh");
    if (found.areTooMany()) {
      warn(
          origin,
          "the jumps and kinks cut the domain into more than "
              + MaterialInterfaces.MOST_CELLS
              + " cells, so the mesh does not follow them all");
    }
    for (int axis = 0; axis < 2; axis++) {
      List<Double> lines = found.lines().get(axis);
      for (int k = 1; k < lines.size(); k++) {
        if (lines.get(k) - lines.get(k - 1)
            <= MaterialInterfaces.NARROWEST * operator.domain().bounds().length(axis)) {
          warn(
              origin,
              String.format(
                  Locale.ROOT,
                  "the layer at %s = %.4g is too thin for a leaf, so the mesh does not follow it",
                  "xy".charAt(axis),
                  lines.get(k)));
        }
      }
    }
  }

  private void warn(KeyLocation origin, String fault) {
    if (reported.add(origin)) {
      warnings.add(origin, fault + OUTCOME);
    }
  }
}
