package hps.internal.serve;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The result of a query.
 *
 * @param estimate the worst of its pass
 * @param batch how many queries shared the pass
 */
record Answer(
    Query query,
    @Nullable Samples points,
    @Nullable Samples grid,
    OptionalDouble estimate,
    List<String> warnings,
    int batch) {}
