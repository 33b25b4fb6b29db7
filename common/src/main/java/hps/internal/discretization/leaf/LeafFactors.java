package hps.internal.discretization.leaf;

import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.dense.Lu;
import org.jspecify.annotations.Nullable;

/**
 * What solves on a leaf need of its build.
 *
 * @param robin the interior is solved for given u + robin du/dn on the sides, in reference units
 * @param fold finds those side data from what the boundary prescribes; null if they are the same
 * @param condition how much the leaf magnifies its data, and so its rounding errors
 */
public record LeafFactors(
    InteriorSolver interior, double robin, @Nullable Lu fold, double condition)
    implements LeafOperators {

  @Override
  public boolean isLarge() {
    return interior instanceof DenseInterior;
  }

  @Override
  public long bytes() {
    return interior.bytes() + (fold == null ? 0 : fold.bytes());
  }
}
