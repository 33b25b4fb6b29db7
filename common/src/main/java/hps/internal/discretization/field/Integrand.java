package hps.internal.discretization.field;

import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An integral's formula, and the leaves or the sides of leaves on which it is taken. */
public interface Integrand {
  /**
   * Refuses an outline that is not made of leaves' sides, and warns of other interfaces that are
   * not.
   */
  List<String> checkMesh();

  /** What is integrated on a leaf, or on one of its sides; null if that is no part of the place. */
  @Nullable Formula on(LeafId leaf, int side);
}
