package hps.internal.elimination.merge;

import java.io.Serializable;

/** The operators of one merge, dense or compressed, as the passes use them. */
public sealed interface MergeFactors extends MergePasses, Serializable
    permits Merge, CompressedMerge {
  SharedFaces shared();

  /** The passes that the merge would have if both boxes' maps were transposed. */
  MergePasses transposed();

  default MergePasses passes(boolean transposed) {
    return transposed ? transposed() : this;
  }

  /** How much the merge magnifies errors in the maps. */
  double condition();

  long bytes();
}
