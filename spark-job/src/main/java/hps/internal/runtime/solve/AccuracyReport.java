package hps.internal.runtime.solve;

import hps.internal.discretization.estimate.ErrorNorms;
import hps.internal.discretization.estimate.MarkedLeaf;
import hps.internal.discretization.estimate.MeshAdvice;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.runtime.spark.SparkJobs;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * How far some solved cases can be trusted, by the worst of them.
 *
 * @param atPoints the estimate at the output's points, if it has any
 * @param error against the exact solution, if that is known
 * @param advice what to do about a poor estimate
 * @param notes on cases that are likely not what the user meant
 */
public record AccuracyReport(
    @Nullable Double estimate,
    @Nullable Double atPoints,
    @Nullable Double error,
    @Nullable String advice,
    List<String> notes) {
  public static final AccuracyReport NONE = new AccuracyReport(null, null, null, null, List.of());

  /** Throws if the fields are those of a singular problem. */
  public static AccuracyReport on(SolvedBlock block) {
    ErrorNorms norms = block.norms();
    if (norms == null) {
      return NONE;
    }
    SingularProblem.refuseIfShown(block);
    Double estimate = block.checks().discretization() ? block.estimate() : null;
    boolean exact = block.cases().get().stream().anyMatch(c -> c.forcing().exact() != null);
    Double atPoints = estimate == null ? null : block.rounding().estimateAtPoints(norms);
    boolean poor = estimate != null && larger(estimate, atPoints) > MeshAdvice.POOR;
    return new AccuracyReport(
        estimate,
        atPoints,
        exact ? norms.relativeError() : null,
        poor ? advice(block, new MeshAdvice.Estimates(estimate, atPoints)) : null,
        notes(block));
  }

  private static List<String> notes(SolvedBlock block) {
    return block.cases().get().stream()
        .map(LoadCase::forcing)
        .distinct()
        .flatMap(forcing -> block.tree().scheme().warnings(forcing).stream())
        .distinct()
        .toList();
  }

  private static String advice(SolvedBlock block, MeshAdvice.Estimates estimates) {
    ErrorNorms norms = Objects.requireNonNull(block.norms());
    double local = norms.relative(norms.local());
    if (estimates.overall() < 1e-11) {
      return MeshAdvice.onFaintPoints(estimates);
    }
    if (local < 1e-11) {
      return block.tree().scheme().advice(block.cases().get(), estimates, null);
    }
    JavaRDD<MarkedLeaf> marked = block.leavesAbove(local / 10);
    return SparkJobs.named(
        block.tree().spark(),
        "Finding where the error arises",
        () ->
            block
                .tree()
                .scheme()
                .advice(
                    block.cases().get(),
                    estimates,
                    new Scheme.PoorLeaves(
                        marked.reduce((a, b) -> a.indicator() >= b.indicator() ? a : b).leaf(),
                        marked.count())));
  }

  public AccuracyReport and(AccuracyReport other) {
    Double worst = larger(estimate, other.estimate);
    return new AccuracyReport(
        worst,
        larger(atPoints, other.atPoints),
        larger(error, other.error),
        other.advice == null || (advice != null && Objects.equals(worst, estimate))
            ? advice
            : other.advice,
        Stream.concat(notes.stream(), other.notes.stream()).distinct().toList());
  }

  /** With an error that the checked fields were rid of, but the others will keep. */
  public AccuracyReport worseBy(double kept) {
    return estimate == null
        ? this
        : new AccuracyReport(
            estimate + kept, atPoints == null ? null : atPoints + kept, error, advice, notes);
  }

  public static @Nullable Double larger(@Nullable Double a, @Nullable Double b) {
    return Stream.of(a, b).filter(Objects::nonNull).max(Double::compare).orElse(null);
  }

  public List<String> warnings() {
    return Stream.concat(notes.stream(), Stream.ofNullable(advice)).toList();
  }
}
