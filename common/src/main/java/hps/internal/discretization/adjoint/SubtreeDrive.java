package hps.internal.discretization.adjoint;

import hps.internal.elimination.contract.LeafId;
import java.io.Serializable;
import java.util.HashMap;

/** A subtree's driven leaves. Point sources make them costly, so all passes share them. */
public record SubtreeDrive(HashMap<LeafId, DrivenLeaf> leaves) implements Serializable {
  public static SubtreeDrive of(SubtreeSurvey survey) {
    HashMap<LeafId, DrivenLeaf> leaves = new HashMap<>();
    SurveyLeaves posed = survey.leaves();
    for (int index = 0; index < survey.size(); index++) {
      int[] cases = survey.driven(index);
      if (cases.length > 0) {
        leaves.put(
            survey.id(index),
            new DrivenLeaf(cases, posed.data(index, posed.boundary(index)).only(cases)));
      }
    }
    return new SubtreeDrive(leaves);
  }

  DrivenLeaf on(LeafId leaf) {
    return leaves.getOrDefault(leaf, DrivenLeaf.NONE);
  }
}
