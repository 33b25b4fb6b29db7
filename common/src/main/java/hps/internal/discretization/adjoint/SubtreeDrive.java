package hps.internal.discretization.adjoint;

import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.mesh.Cell;
import java.io.Serializable;
import java.util.HashMap;

/** A subtree's driven leaves. Point sources make them costly, so all passes share them. */
public record SubtreeDrive(HashMap<Cell, DrivenLeaf> leaves) implements Serializable {
  public static SubtreeDrive of(SubtreeSurvey survey) {
    HashMap<Cell, DrivenLeaf> leaves = new HashMap<>();
    for (int index = 0; index < survey.size(); index++) {
      int[] cases = survey.driven(index);
      if (cases.length > 0) {
        var boundary = new LeafBoundary(survey.discretization(), survey.cell(index));
        leaves.put(
            survey.cell(index),
            new DrivenLeaf(cases, survey.loads().on(index, boundary).only(cases)));
      }
    }
    return new SubtreeDrive(leaves);
  }

  DrivenLeaf on(Cell leaf) {
    return leaves.getOrDefault(leaf, DrivenLeaf.NONE);
  }
}
