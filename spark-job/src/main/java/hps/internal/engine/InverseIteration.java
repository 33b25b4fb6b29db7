package hps.internal.engine;

import hps.internal.dense.Matrix;
import hps.internal.estimate.Checks;
import hps.internal.estimate.ModeSize;
import hps.internal.formula.Formula;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.load.Excitation;
import hps.internal.model.Forcing;
import hps.internal.model.Rectangle;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.Tree;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.spark.api.java.JavaRDD;

/**
 * Tells from the operator alone whether it is singular. Two solves find its eigenvalue nearest to
 * zero, which must stand clear of both the rounding errors and the mesh's error in it. The user's
 * data play no part, since they might not drive the eigenfunction.
 */
@SuppressWarnings("serial")
final class InverseIteration {
  /** Among n boxes, one has a condition of some tens of n by chance. */
  private static final double SUSPECT_PER_LEAF = 300;

  /** Rounding moves an eigenvalue by up to 4e-16 of the operator's entries, as measured. */
  private static final double INDISTINGUISHABLE = 1e-14;

  private static final String NAME = "Testing for resonance";

  private InverseIteration() {}

  /** Refuses a singular operator. It solves only if some factorization was ill-conditioned. */
  static void refuseIfSingular(Tree tree) {
    Discretization d = tree.layout().discretization();
    double condition = tree.tally().condition();
    if (condition < SUSPECT_PER_LEAF * (double) d.mesh().leafCount()) {
      return;
    }
    try (SolvedBlock first = trial(tree, Checks.NONE)) {
      JavaRDD<List<Matrix>> load = first.onGaussNodes(d.order() + 2);
      try (SolvedBlock second =
          new BlockSolve(tree, List.of(driven(d, Formula.ZERO)), NAME)
              .everywhere(new Checks(d.kind() == MapKind.DTN, true), load)) {
        ModeSize mode = size(second);
        double eigenvalue = Math.sqrt(size(first).mass() / mode.mass());
        if (!(eigenvalue > INDISTINGUISHABLE * mode.stiffness() / mode.mass())) {
          throw Singular.ofProblem(condition);
        }
        Singular.refuseIfShown(second);
      }
    }
  }

  private static ModeSize size(SolvedBlock block) {
    Shared<Layout> layout = block.tree().shared();
    return Tasks.named(
        block.tree().spark(),
        NAME,
        () ->
            block
                .field()
                .map(own -> ModeSize.of(layout.get().discretization(), own))
                .reduce(ModeSize::plus));
  }

  /** Solves for a load with no symmetry, so that it drives every resonance. */
  static SolvedBlock trial(Tree tree, Checks checks) {
    Discretization d = tree.layout().discretization();
    Rectangle extent = d.mesh().chart().extent();
    double k = Math.max(d.scales().wavenumber(), 5 / Math.max(extent.length(0), extent.length(1)));
    Formula load =
        Formula.parse(
            String.format(
                Locale.ROOT, "cos(%1$e*(0.83*x + 0.51*y) + 1) + sin(%1$e*(0.37*x - 0.91*y))", k));
    return new BlockSolve(tree, List.of(driven(d, load)), NAME).everywhere(checks, null);
  }

  private static Excitation driven(Discretization d, Formula load) {
    List<Formula> zeros = Collections.nCopies(d.operator().conditions().size(), Formula.ZERO);
    return new Excitation(new Forcing(load, zeros, null, null), List.of());
  }
}
