package hps.internal.elimination.contract;

import hps.internal.numerics.dense.Matrix;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The leaves' part in an upward and a downward pass through one subtree, in whose order they count.
 * Matrices have a column for each case. Asking for a leaf's operators may mean building them again.
 */
public interface LeafSolves<R> {

  /** The leaves that may have data. The upward pass visits no others. */
  BitSet loaded();

  /** A leaf's h, or null for zeros. */
  @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators);

  /** The leaves that the downward pass must reach. */
  BitSet wanted();

  void solve(int index, Supplier<LeafOperators> operators, Matrix incoming);

  /** What the downward pass has left. */
  R result();
}
