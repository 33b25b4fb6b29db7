package hps.internal.runtime.build;

import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.model.SolverOptions.Maps;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.SingularProblem;
import hps.internal.runtime.solve.SolvedBlock;
import java.util.function.Function;

/**
 * Chooses between the two kinds of map. A DtN map near a resonance loses digits in proportion to
 * its condition. Iterative refinement wins them back as long as a few are left, for a small part of
 * the cost of impedance maps, which are built only when that fails.
 */
final class MapChoice {
  /** Up to this condition, refinement is sure to converge. */
  static final double SAFE = 1e9;

  /** From this condition on, it is sure not to be worth a try. */
  static final double HOPELESS = 1e13;

  /** A trial must lose no more than this, so that two steps give all digits. */
  private static final double RECOVERABLE = 1e-5;

  /** As {@link #SAFE}, for the condition times the tolerance of compression. */
  private static final double SAFE_IF_COMPRESSED = 1e-4;

  private MapChoice() {}

  /** Builds with the kind that the discretization has, and again with the other if need be. */
  static MeshTree build(
      DiscreteOperator discretization, Maps asked, Function<DiscreteOperator, MeshTree> builder) {
    MeshTree tree = builder.apply(discretization);
    try {
      double condition = tree.condition();
      if (asked == Maps.DTN && !(condition < HOPELESS)) {
        throw SingularProblem.ofDtnMaps(condition);
      }
      boolean doubtful = condition * discretization.compression() > SAFE_IF_COMPRESSED;
      boolean trusted = !doubtful && (asked == Maps.DTN || condition <= SAFE);
      if (discretization.kind() == MapKind.ITI
          || trusted
          || (condition < HOPELESS && isRecoverable(tree))) {
        InverseIteration.refuseIfSingular(tree);
        return tree;
      }
      if (asked == Maps.DTN) {
        throw SingularProblem.ofCompressedMaps(condition);
      }
    } catch (Exception e) {
      tree.close();
      throw e;
    }
    tree.close();
    return build(discretization.with(MapKind.ITI), asked, builder);
  }

  private static boolean isRecoverable(MeshTree tree) {
    try (SolvedBlock block = InverseIteration.trial(tree, SolveChecks.ROUNDING)) {
      double tolerance = tree.discretization().compression();
      return block.rounding().found() <= RECOVERABLE || block.rounding().left() < tolerance;
    }
  }
}
