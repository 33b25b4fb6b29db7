package hps.internal.tree;

import hps.internal.leaf.Discretization;
import hps.internal.mesh.Division;
import hps.internal.plan.BuildPlan;
import java.io.Serializable;

/** What is built, and in which pieces. */
public record Layout(Discretization discretization, BuildPlan plan, Division division)
    implements Serializable {

  public static Layout of(Discretization discretization, BuildPlan plan) {
    return new Layout(discretization, plan, Division.of(discretization.mesh(), plan.depth()));
  }

  public int subtrees() {
    return 1 << plan.depth();
  }
}
