package hps.internal.input.reader;

import hps.internal.input.model.SeismogramPlan;

/** The base of a public sweep for seismograms, through which the solver reads its plan. */
public abstract class PlannedSeismograms {
  private final SeismogramPlan plan;

  protected PlannedSeismograms(SeismogramPlan plan) {
    this.plan = plan;
  }

  protected final SeismogramPlan plan() {
    return plan;
  }
}
