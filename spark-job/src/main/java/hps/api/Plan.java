package hps.api;

import hps.error.BadInputException;
import hps.internal.runtime.plan.CostEstimate;
import hps.internal.runtime.plan.PlanJson;
import hps.internal.runtime.plan.PlanText;
import java.util.List;

/**
 * The predicted cost of a problem. With {@code mesh.tolerance}, it is that of the starting mesh.
 */
public final class Plan {
  private final CostEstimate estimate;

  Plan(CostEstimate estimate) {
    this.estimate = estimate;
  }

  /** The size of the operators that the largest build keeps. */
  public long operatorBytes() {
    return Math.round(estimate.largest().cost().build().operatorBytes());
  }

  /** Throws the {@link BadInputException} that a build would, if it cannot fit. */
  public void requireRoom() {
    estimate.refuseIfTooLarge();
  }

  /** What looks odd in the input, and the interfaces that the mesh will not follow. */
  public List<String> warnings() {
    return estimate.warnings();
  }

  /** Every figure, as {@code hps plan --json} prints them. */
  public String toJson() {
    return PlanJson.of(estimate).toPrettyString();
  }

  /** A table for people, and the settings for {@code spark-submit}. */
  @Override
  public String toString() {
    return PlanText.of(estimate);
  }
}
