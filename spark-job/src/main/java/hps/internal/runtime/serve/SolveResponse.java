package hps.internal.runtime.serve;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The result of a query.
 *
 * @param estimate the worst of its pass
 * @param batch how many queries shared the pass
 */
record SolveResponse(
    SolveRequest query,
    @Nullable ResponseValues points,
    @Nullable ResponseValues grid,
    OptionalDouble estimate,
    List<String> warnings,
    int batch) {}
