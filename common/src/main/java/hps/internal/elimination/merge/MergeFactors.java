package hps.internal.elimination.merge;

import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The operators of one merge, dense or compressed, as the passes use them. */
public sealed interface MergeFactors extends Serializable permits Merge, CompressedMerge {
  SharedFaces shared();

  /** The upward pass, from each box's h. Null stands for zeros, but not for both. */
  Merge.ParticularSolution up(@Nullable Matrix ofA, @Nullable Matrix ofB);

  /** The downward pass: each box's incoming data from the merged box's, and from the rise. */
  Halves down(Matrix incoming, @Nullable Matrix risenInner);

  /** How much the merge magnifies errors in the maps. */
  double condition();

  long bytes();
}
