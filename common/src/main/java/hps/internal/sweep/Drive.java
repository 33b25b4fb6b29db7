package hps.internal.sweep;

import hps.internal.dense.Matrix;
import hps.internal.leaf.Leaf;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The right-hand sides of a block of cases on one subtree, whose leaves count in its order. */
public interface Drive {
  /** The leaves that may have data. The upward pass visits no others. */
  BitSet driven();

  /** A leaf's h, or null for zeros. Asking for the leaf may mean building it again. */
  @Nullable Matrix outgoing(int index, Supplier<Leaf> leaf);
}
