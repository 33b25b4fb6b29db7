package hps.internal.runtime.serve;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The result of a query.
 *
 * @param estimate the worst of its pass
 * @param pointsEstimate empty unless all queries of the pass have the same points
 * @param batch how many queries shared the pass
 */
record SolveResponse(
    SolveRequest query,
    @Nullable ResponseValues points,
    @Nullable ResponseValues grid,
    DerivedValues derived,
    OptionalDouble estimate,
    OptionalDouble pointsEstimate,
    List<String> warnings,
    int batch) {}
