package hps.internal.engine;

import java.util.List;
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
    @Nullable Double verification,
    int tiledMerges,
    long operatorBytes,
    List<String> warnings) {}
