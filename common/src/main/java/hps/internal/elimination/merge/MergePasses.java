package hps.internal.elimination.merge;

import hps.internal.numerics.dense.Matrix;
import org.jspecify.annotations.Nullable;

/** One merge's part in the two passes of a solve. */
public interface MergePasses {
  /** The upward pass, from each box's h. Null stands for zeros, but not for both. */
  Merge.ParticularSolution up(@Nullable Matrix ofA, @Nullable Matrix ofB);

  /** The downward pass: each box's incoming data from the merged box's, and from the rise. */
  SharedFaces.Halves down(Matrix incoming, @Nullable Matrix risenInner);
}
