package hps.internal.discretization.leaf;

import hps.internal.input.model.Operator;

/** What only the plane has. */
public enum PlaneFeature {
  REFINEMENT("adaptive refinement"),
  FAR_FIELDS("far fields"),
  DOMAIN_MAP("the domain's map"),
  OUTLINES("outlines of leaves"),
  MOVING_MESH("a mesh that moves with an unknown");

  private final String words;

  PlaneFeature(String words) {
    this.words = words;
  }

  /** For an operator in space. */
  public RuntimeException refusal(Operator operator) {
    return operator.refuse("domain.z", "only a problem in two dimensions has " + words);
  }
}
