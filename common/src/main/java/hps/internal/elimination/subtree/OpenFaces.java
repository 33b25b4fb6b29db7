package hps.internal.elimination.subtree;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.merge.SharedFaces;
import java.util.ArrayList;
import java.util.List;

/** A box's open faces, in the order that its build gives them, without building it. */
public final class OpenFaces {
  private OpenFaces() {}

  /** Of the box that consists of so many subtrees, a power of two, from the given one on. */
  public static List<FaceId> of(LeafSet set, int first, int subtrees) {
    int half = subtrees / 2;
    return half == 0
        ? of(set, new ArrayList<>(set.inSubtree(first)))
        : merged(of(set, first, half), of(set, first + half, half));
  }

  private static List<FaceId> of(LeafSet set, List<LeafId> leaves) {
    if (leaves.size() <= 1) {
      return leaves.isEmpty() ? List.of() : set.faces(leaves.get(0));
    }
    int cut = set.split(leaves);
    return merged(of(set, leaves.subList(0, cut)), of(set, leaves.subList(cut, leaves.size())));
  }

  private static List<FaceId> merged(List<FaceId> a, List<FaceId> b) {
    return SharedFaces.between(a, b, 1).outerFaces(a, b);
  }
}
