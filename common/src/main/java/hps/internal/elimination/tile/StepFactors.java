package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Lu;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one tile keeps of one step. With A the pivot block, the step factors what is left of the
 * front as [I 0; M I] [A R; 0 rest].
 *
 * @param history the digest of the pivots, up to this step's last
 * @param lower its rows of M, if {@link Tiling#keepsLower}
 * @param upper its rows of the transpose of R, if {@link Tiling#keepsUpper}
 * @param diagonal the LU of A, which goes with {@code upper}
 */
public record StepFactors(
    int history, @Nullable IndexedRows lower, @Nullable IndexedRows upper, @Nullable Lu diagonal)
    implements Serializable {

  public long bytes() {
    return (lower == null ? 0 : lower.bytes())
        + (upper == null ? 0 : upper.bytes())
        + (diagonal == null ? 0 : diagonal.bytes());
  }
}
