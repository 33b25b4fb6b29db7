package hps.api;

import hps.error.BadInputException;
import hps.internal.runtime.inversion.InverseProblem;
import hps.internal.runtime.inversion.LinearizedStudy;
import java.util.List;
import java.util.OptionalDouble;

/**
 * An {@link Inversion} at one model: its data, misfit and derivatives. The derivatives are exact
 * for the discrete problem, and take solves on the same build. Work is done when it is first asked
 * for; builds stay on the executors, as far as they fit, until this is closed.
 */
public final class Linearization implements AutoCloseable {
  private final InverseProblem problem;
  private final LinearizedStudy study;

  Linearization(InverseProblem problem, LinearizedStudy study) {
    this.problem = problem;
    this.study = study;
  }

  /** The field of each case at the receivers. */
  public SurveyData data() {
    return SurveyData.of(study.data());
  }

  /**
   * Half the sum of weight times |u - d|^2 over the live traces, for the best amplitude of each
   * case if {@code inversion.estimate_sources} is set. It comes with its gradient.
   *
   * @throws BadInputException if there are no observed data
   */
  public double misfit() {
    return study.misfit().value();
  }

  /** The misfit's derivative by each entry of the model, fixed ones too. */
  public double[] gradient() {
    return study.misfit().gradient().clone();
  }

  /** The change of {@link #data} along a direction in the model. */
  public SurveyData jacobianTimes(double[] direction) {
    return SurveyData.of(study.jacobianTimes(problem.request().checked("direction", direction)));
  }

  /**
   * The real part of the Jacobian's conjugate transpose times some data r. That is the gradient of
   * the real part of the sum of conj(r) u.
   */
  public double[] adjointTimes(SurveyData data) {
    return study.adjointTimes(data.toColumns(problem.study().cases(), problem.points().size()));
  }

  /** The estimated relative error of the fields; empty if {@code solver.estimate} is off. */
  public OptionalDouble errorEstimate() {
    Double estimate = study.check().errorEstimate();
    return estimate == null ? OptionalDouble.empty() : OptionalDouble.of(estimate);
  }

  /** Every reason to doubt the fields, such as a mesh that no longer suits the model. */
  public List<String> warnings() {
    return study.check().warnings();
  }

  /** Frees the builds. */
  @Override
  public void close() {
    study.close();
  }
}
