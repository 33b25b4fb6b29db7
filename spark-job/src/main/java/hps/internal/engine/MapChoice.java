package hps.internal.engine;

import hps.internal.estimate.Checks;
import hps.internal.formula.Formula;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.model.Forcing;
import hps.internal.model.Rectangle;
import hps.internal.model.SolverOptions.Maps;
import hps.internal.tree.Tree;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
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

  /** Impedance maps have no resonances but the problem's own. */
  private static final double SINGULAR = 1e12;

  private static final double SUSPECT = 1e6;

  private MapChoice() {}

  /** Builds with the kind that the discretization has, and again with the other if need be. */
  static Tree build(
      Discretization discretization, Maps asked, Function<Discretization, Tree> builder) {
    Tree tree = builder.apply(discretization);
    try {
      double condition = tree.tally().condition();
      if (discretization.kind() == MapKind.ITI) {
        refuseIfSingular(tree);
        return tree;
      }
      if (asked == Maps.DTN && !(condition < HOPELESS)) {
        throw Singular.ofDtnMaps(condition);
      }
      boolean doubtful = condition * discretization.compression() > SAFE_IF_COMPRESSED;
      boolean trusted = !doubtful && (asked == Maps.DTN || condition <= SAFE);
      if (trusted || (condition < HOPELESS && isRecoverable(tree))) {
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

  /**
   * The user's own data might not drive the eigenfunction, and would then seem to have one answer.
   */
  private static void refuseIfSingular(Tree tree) {
    double condition = tree.tally().condition();
    if (!(condition < SINGULAR)) {
      throw Singular.ofProblem(condition);
    }
    if (condition > SUSPECT) {
      try (SolvedBlock block = trial(tree, new Checks(false, true))) {
        Singular.refuseIfShown(block);
      }
    }
  }

  private static boolean isRecoverable(Tree tree) {
    try (SolvedBlock block = trial(tree, Checks.ROUNDING)) {
      double tolerance = tree.layout().discretization().compression();
      return block.rounding().found() <= RECOVERABLE || block.rounding().left() < tolerance;
    }
  }

  /** Tries a load with no symmetry, so that it drives every resonance. */
  private static SolvedBlock trial(Tree tree, Checks checks) {
    Discretization discretization = tree.layout().discretization();
    Rectangle extent = discretization.mesh().chart().extent();
    double k =
        Math.max(
            discretization.scales().wavenumber(), 5 / Math.max(extent.length(0), extent.length(1)));
    Formula load =
        Formula.parse(
            String.format(
                Locale.ROOT, "cos(%1$e*(0.83*x + 0.51*y) + 1) + sin(%1$e*(0.37*x - 0.91*y))", k));
    List<Formula> zeros =
        Collections.nCopies(discretization.operator().conditions().size(), Formula.ZERO);
    Excitation trial = new Excitation(new Forcing(load, zeros, null, null), List.of());
    return new BlockSolve(tree, List.of(trial), "Testing for resonance").everywhere(checks, null);
  }
}
