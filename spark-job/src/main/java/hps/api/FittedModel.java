package hps.api;

import hps.internal.runtime.inversion.Iterate;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The end of the search that {@link Inversion#fit} makes. */
public final class FittedModel {
  private final Iterate last;
  private final List<String> warnings;

  FittedModel(Iterate last, List<String> warnings) {
    this.last = last;
    this.warnings = warnings;
  }

  /** The last iterate. */
  public double[] model() {
    return last.model().clone();
  }

  /** For each stage of the search, its misfit at its start and after each iteration. */
  public List<double[]> misfits() {
    return IntStream.range(0, last.stage())
        .mapToObj(
            stage ->
                last.history().stream()
                    .filter(row -> row.stage() == stage)
                    .mapToDouble(Iterate.HistoryRow::misfit)
                    .toArray())
        .toList();
  }

  /**
   * The largest estimated relative error of the fields, each at its stage's last model; empty if
   * {@code solver.estimate} is off.
   */
  public OptionalDouble errorEstimate() {
    return last.checks().stream()
        .map(check -> check.errorEstimate())
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .max();
  }

  /** Every reason to doubt the model. */
  public List<String> warnings() {
    return warnings;
  }
}
