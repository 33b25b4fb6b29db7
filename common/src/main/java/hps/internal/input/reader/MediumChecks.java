package hps.internal.input.reader;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Variable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Tries the parts of a wave problem on one domain. A part that a sweep repeats is tried once. */
final class MediumChecks {
  private static final int WAVE_PROBES = 16;

  private final DomainSamples survey;
  private final OpenGrids grids;
  private final InputWarnings warnings;
  private Formula goodVelocity = Formula.ONE;
  private Formula goodDensity = Formula.ONE;

  MediumChecks(DomainSamples survey, OpenGrids grids, InputWarnings warnings) {
    this.survey = survey;
    this.grids = grids;
    this.warnings = warnings;
  }

  void velocity(Formula velocity) {
    if (velocity.sameAs(goodVelocity)) {
      return;
    }
    double size =
        IntStream.range(0, survey.domain().dimension())
            .mapToDouble(axis -> survey.extent(axis).length())
            .max()
            .orElseThrow();
    for (SampledGrid grid : velocity.grids()) {
      // A perturbation, as in 1500*(1 + dv), may well be zero or negative.
      if (!(leastValue(velocity.withUniform(grid, 0)) > 0)) {
        boolean rescaled = leastValue(velocity.withUniform(grid, 1)) > 100;
        grids.checkVelocity(grid, size, rescaled, velocity.origin()).forEach(warnings::add);
      }
    }
    requirePositive(velocity);
    goodVelocity = velocity;
  }

  /** A metal's is negative or complex. */
  void density(Formula density) {
    if (!density.sameAs(goodDensity)) {
      SamplePoints sites = survey.probes();
      SampleValues values = density.at(sites);
      for (int k = 0; k < sites.size(); k++) {
        if (values.re()[k] == 0 && (values.im() == null || values.im()[k] == 0)) {
          throw density
              .origin()
              .refuse(
                  "'"
                      + density
                      + "' is 0"
                      + place(density, sites, k)
                      + "; give a density that is not zero");
        }
      }
      goodDensity = density;
    }
  }

  /**
   * Warns of a wave that does not solve the background's equation, as the scattering load assumes.
   */
  void incident(Formula wave, Formula wavenumber) {
    SamplePoints all = survey.probes();
    int[] some =
        IntStream.range(0, Math.min(WAVE_PROBES, all.size()))
            .map(k -> k * all.size() / WAVE_PROBES)
            .toArray();
    SamplePoints sites = all.subset(some);
    if (wave.grids().isEmpty()) {
      Formula xx = wave.derivative(0).derivative(0);
      Formula yy = wave.derivative(1).derivative(1);
      yy =
          survey.domain().axisymmetric()
              ? yy.plus(wave.derivative(0).over(Formula.of(Variable.X)))
              : yy;
      yy = survey.domain().dimension() == 3 ? yy.plus(wave.derivative(2).derivative(2)) : yy;
      double residual = largest(xx.plus(yy).plus(wavenumber.squared().times(wave)).at(sites));
      if (residual
          > (wave.callsJava() ? 1e-3 : 1e-8) * (largest(xx.at(sites)) + largest(yy.at(sites)))) {
        warnings.add(
            wave.origin(),
            ("'%s' does not solve the Helmholtz equation with the background wavenumber"
                    + " '%s', so the total field does not solve the problem; check both")
                .formatted(wave, wavenumber));
      }
    }
  }

  static double largest(SampleValues samples) {
    double re = Arrays.stream(samples.re()).map(Math::abs).max().orElse(0);
    return samples.im() == null ? re : Math.max(re, largest(new SampleValues(samples.im(), null)));
  }

  private double leastValue(Formula formula) {
    try {
      return Arrays.stream(formula.at(survey.probes()).re()).min().orElse(Double.NaN);
    } catch (BadInputException notFinite) {
      return Double.NaN;
    }
  }

  private void requirePositive(Formula formula) {
    SamplePoints sites = survey.probes();
    double[] values = formula.at(sites).re();
    for (int k = 0; k < values.length; k++) {
      if (values[k] <= 0) {

        String subject = (formula.isComplex() ? "the real part of '" : "'") + formula + "'";
        String value = Formula.show(values[k]) + place(formula, sites, k);
        throw formula.origin().refuse(subject + " is " + value + "; give a positive velocity");
      }
    }
  }

  private static String place(Formula formula, SamplePoints sites, int k) {
    return formula.isConstant() ? "" : " at " + Formula.show(sites.position(k));
  }
}
