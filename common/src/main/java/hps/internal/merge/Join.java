package hps.internal.merge;

import hps.internal.dense.Matrix;
import hps.internal.merge.Interface.Halves;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The operators of one merge, dense or compressed, as the passes use them. */
public sealed interface Join extends Serializable permits Merge, CompressedMerge {
  Interface shared();

  /** The upward pass, from each box's h. Null stands for zeros, but not for both. */
  Merge.Rise up(@Nullable Matrix ofA, @Nullable Matrix ofB);

  /** The downward pass: each box's incoming data from the merged box's, and from the rise. */
  Halves down(Matrix incoming, @Nullable Matrix risenInner);

  /** How much the merge magnifies errors in the maps. */
  double condition();

  long bytes();
}
