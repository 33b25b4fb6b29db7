package hps.internal.input.reader;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.Domain;

/** Reads functions of position on one domain. */
record FunctionReader(NameScope scope, DomainSamples survey, InputWarnings warnings) {
  private static final double LEAST_COVERAGE = 0.75;

  Formula inside(DocumentKey entry) {
    Formula formula = onBoundary(entry);
    if (formula.uses(Variable.NX) || formula.uses(Variable.NY) || formula.uses(Variable.NZ)) {
      throw entry.refuse(
          "'"
              + formula
              + "' uses the normal (nx, ny), which exists only on a boundary; use x and y");
    }
    return formula;
  }

  Formula insideOrZero(DocumentKey entry) {
    return entry.isPresent() ? inside(entry) : Formula.ZERO;
  }

  Formula onBoundary(DocumentKey entry) {
    Formula formula = NameScope.finite(scope.formula(entry));
    if (formula.uses(Variable.S) || formula.uses(Variable.T)) {
      throw entry.refuse(
          "'" + formula + "' uses s or t, which only a map or a curve may; write it in x and y");
    }
    for (SampledGrid grid : formula.grids()) {
      if (formula.readsInPlace(grid)) {
        for (int axis = 0; axis < grid.dimension(); axis++) {
          checkCoverage(grid, axis, entry);
        }
      }
    }
    return formula.callsJava() ? formula.within(survey.region()) : formula;
  }

  private void checkCoverage(SampledGrid grid, int axis, DocumentKey entry) {
    SampledGrid.Axis samples = grid.axes().get(axis);
    Domain.AxisRange extent = survey.extent(axis);
    double last = samples.origin() + (samples.count() - 1) * samples.spacing();
    double covered =
        Math.min(last, extent.max()) - Math.max(samples.origin(), extent.min()) + samples.spacing();
    if (samples.count() > 1 && covered < LEAST_COVERAGE * extent.length()) {
      warnings.add(
          entry.origin(),
          ("the grid %s spans only [%s] in %s, and the domain [%s]; its edge values fill"
                  + " the rest, so check its shape, spacing and origin")
              .formatted(
                  grid.name(),
                  DomainSamples.show(samples.origin(), last),
                  "xyz".charAt(axis),
                  DomainSamples.show(extent.min(), extent.max())));
    }
  }
}
