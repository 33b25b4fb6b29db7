package hps.internal.reader;

import hps.internal.formula.Formula;
import hps.internal.formula.SampledGrid;
import hps.internal.formula.Variable;
import hps.internal.model.Rectangle;

/** Reads functions of position on one domain. */
record Fields(Scope scope, Survey survey, Warnings warnings) {
  private static final double LEAST_COVERAGE = 0.75;

  Formula inside(Entry entry) {
    Formula formula = onBoundary(entry);
    if (formula.uses(Variable.NX) || formula.uses(Variable.NY)) {
      throw entry.refuse(
          "'"
              + formula
              + "' uses the normal (nx, ny), which exists only on a boundary; use x and y");
    }
    return formula;
  }

  Formula insideOrZero(Entry entry) {
    return entry.isPresent() ? inside(entry) : Formula.ZERO;
  }

  Formula onBoundary(Entry entry) {
    Formula formula = Scope.finite(scope.formula(entry));
    if (formula.uses(Variable.S) || formula.uses(Variable.T)) {
      throw entry.refuse(
          "'" + formula + "' uses s or t, which only the map may; write it in x and y");
    }
    for (SampledGrid grid : formula.grids()) {
      if (formula.readsInPlace(grid)) {
        checkCoverage(grid, 0, entry);
        checkCoverage(grid, 1, entry);
      }
    }
    return formula.callsJava() ? formula.within(Survey.region(survey.extent())) : formula;
  }

  private void checkCoverage(SampledGrid grid, int axis, Entry entry) {
    SampledGrid.Axis samples = axis == 0 ? grid.x() : grid.y();
    Rectangle extent = survey.extent();
    double last = samples.origin() + (samples.count() - 1) * samples.spacing();
    double covered =
        Math.min(last, extent.max(axis))
            - Math.max(samples.origin(), extent.min(axis))
            + samples.spacing();
    if (samples.count() > 1 && covered < LEAST_COVERAGE * extent.length(axis)) {
      warnings.add(
          entry.origin(),
          "the grid "
              + grid.name()
              + " spans only ["
              + Survey.show(samples.origin(), last)
              + "] in "
              + "xy".charAt(axis)
              + ", and the domain ["
              + Survey.show(extent.min(axis), extent.max(axis))
              + "]; its edge values fill the rest, so check its shape, spacing and origin");
    }
  }
}
