package hps.internal.runtime.output;

import hps.internal.runtime.solve.AccuracyReport;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run did. Sizes are those of its largest mesh, and errors those of its worst case.
 *
 * @param maps {@code dtn}, {@code iti}, or both joined by {@code +} if the builds differed
 * @param solveSeconds without the time spent in the consumer of the batches
 * @param error against the exact solution, if that is known
 * @param verification the difference from a solve at a higher order, if one was asked for
 */
public record RunSummary(
    long unknowns,
    long leaves,
    int cases,
    int builds,
    String blas,
    String maps,
    double buildSeconds,
    double solveSeconds,
    @Nullable Double error,
    @Nullable Double errorEstimate,
    @Nullable Double pointsErrorEstimate,
    @Nullable Double verification,
    int tiledMerges,
    long operatorBytes,
    List<String> warnings) {

  /** As a later run that takes up these results reports them. */
  RunSummary reused() {
    return changed(0, 0, warnings);
  }

  /** With its times scaled, and other warnings. */
  public RunSummary changed(double timeFactor, List<String> otherWarnings) {
    return changed(builds, timeFactor, otherWarnings);
  }

  private RunSummary changed(int otherBuilds, double timeFactor, List<String> otherWarnings) {
    return new RunSummary(
        unknowns,
        leaves,
        cases,
        otherBuilds,
        blas,
        maps,
        timeFactor * buildSeconds,
        timeFactor * solveSeconds,
        error,
        errorEstimate,
        pointsErrorEstimate,
        verification,
        tiledMerges,
        operatorBytes,
        otherWarnings);
  }

  /** For so many builds of its operators, which took some of the given seconds. */
  public RunSummary timed(int allBuilds, double forBuilds, double seconds) {
    double building = Math.min(forBuilds, seconds);
    return new RunSummary(
        unknowns,
        leaves,
        cases,
        allBuilds,
        blas,
        maps,
        building,
        seconds - building,
        error,
        errorEstimate,
        pointsErrorEstimate,
        verification,
        tiledMerges,
        operatorBytes,
        warnings);
  }

  /** Of other cases that were derived from these, with one estimate for all their values. */
  public RunSummary derived(int otherCases, @Nullable Double estimate, List<String> otherWarnings) {
    return new RunSummary(
        unknowns,
        leaves,
        otherCases,
        builds,
        blas,
        maps,
        buildSeconds,
        solveSeconds,
        null,
        estimate,
        null,
        null,
        tiledMerges,
        operatorBytes,
        otherWarnings);
  }

  /** Of both runs, one after the other. */
  public RunSummary and(RunSummary other) {
    RunSummary larger = other.unknowns > unknowns ? other : this;
    return new RunSummary(
        larger.unknowns,
        larger.leaves,
        cases + other.cases,
        builds + other.builds,
        blas,
        maps.equals(other.maps) ? maps : "dtn+iti",
        buildSeconds + other.buildSeconds,
        solveSeconds + other.solveSeconds,
        AccuracyReport.larger(error, other.error),
        AccuracyReport.larger(errorEstimate, other.errorEstimate),
        AccuracyReport.larger(pointsErrorEstimate, other.pointsErrorEstimate),
        AccuracyReport.larger(verification, other.verification),
        larger.tiledMerges,
        larger.operatorBytes,
        Stream.concat(warnings.stream(), other.warnings.stream()).toList());
  }
}
