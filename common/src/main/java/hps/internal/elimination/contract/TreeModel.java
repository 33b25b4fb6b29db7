package hps.internal.elimination.contract;

import java.util.List;

/** The tree that a build would make, box for box, with sizes in place of matrices. */
public interface TreeModel {

  /** Gives a merged box. Equal halves that are cut in the same way give the same object. */
  interface MergeModel {
    BoxModel merged(BoxModel a, BoxModel b, int wayOfCutting, int sharedFaces);
  }

  MapTraits maps();

  long leaves();

  long unknowns();

  /** Of one case's solution on a leaf. */
  double solutionBytes();

  /** Whether the root's map is wanted as one matrix, so that nothing may be tiled. */
  boolean hasRootMap();

  /** The boxes of each depth, from the root down to the 2^depth subtrees. */
  List<List<BoxModel>> levels(int depth);
}
