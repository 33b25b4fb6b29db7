package hps.internal.engine;

import hps.internal.estimate.Checks;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.model.SolverOptions.Maps;
import hps.internal.tree.Tree;
import java.util.function.Function;

/**
 * Chooses between the two kinds of map. A DtN map near a resonance loses digits in proportion to
 * its condition. Iterative refinement wins them back as long as a few are left, for a small part of
 * the cost of impedance maps, which are built only when that fails.
 */
final class MapChoice {
  /** Up to this condition, refinement is sure to converge. */
  private static final double SAFE = 1e9;

  /** From this condition on, it is sure not to be worth a try. */
  private static final double HOPELESS = 1e13;

  /** A trial must lose no more than this, so that two steps give all digits. */
  private static final double RECOVERABLE = 1e-5;

  /** As {@link #SAFE}, for the condition times the tolerance of compression. */
  private static final double SAFE_IF_COMPRESSED = 1e-4;

  private MapChoice() {}

  /** Builds with the kind that the discretization has, and again with the other if need be. */
  static Tree build(
      Discretization discretization, Maps asked, Function<Discretization, Tree> builder) {
    Tree tree = builder.apply(discretization);
    try {
      double condition = tree.tally().condition();
      if (asked == Maps.DTN && !(condition < HOPELESS)) {
        throw Singular.ofDtnMaps(condition);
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
        throw Singular.ofCompressedMaps(condition);
      }
    } catch (Exception e) {
      tree.close();
      throw e;
    }
    tree.close();
    return build(discretization.with(MapKind.ITI), asked, builder);
  }

  private static boolean isRecoverable(Tree tree) {
    try (SolvedBlock block = InverseIteration.trial(tree, Checks.ROUNDING)) {
      double tolerance = tree.layout().discretization().compression();
      return block.rounding().found() <= RECOVERABLE || block.rounding().left() < tolerance;
    }
  }
}
