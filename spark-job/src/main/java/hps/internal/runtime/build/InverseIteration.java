package hps.internal.runtime.build;

import hps.internal.discretization.estimate.ModeNorms;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.Variable;
import hps.internal.input.model.Forcing;
import hps.internal.input.model.Rectangle;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.solve.BlockSolve;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.solve.SingularProblem;
import hps.internal.runtime.solve.SolvedBlock;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
  static void refuseIfSingular(MeshTree tree) {
    DiscreteOperator d = tree.discretization();
    double condition = tree.condition();
    if (condition < SUSPECT_PER_LEAF * (double) d.leafCount()) {
      return;
    }
    try (SolvedBlock first = trial(tree, SolveChecks.NONE)) {
      JavaRDD<Map<LeafId, Matrix>> load = SolvedBlock.tabulated(tree, first.function());
      try (SolvedBlock second =
          new BlockSolve(tree, List.of(driven(d, Formula.ZERO)), NAME)
              .everywhere(new SolveChecks(d.kind() == MapKind.DTN, true), load)) {
        ModeNorms mode = size(second);
        double eigenvalue = Math.sqrt(size(first).mass() / mode.mass());
        if (!(eigenvalue > INDISTINGUISHABLE * mode.stiffness() / mode.mass())) {
          throw SingularProblem.ofProblem(condition);
        }
        SingularProblem.refuseIfShown(second);
      }
    }
  }

  private static ModeNorms size(SolvedBlock block) {
    Shared<? extends PartitionedLeaves> leaves = block.tree().leaves();
    var parts = block.field().map(own -> Scheme.of(leaves.get()).modeNorms(own));
    return SparkJobs.named(block.tree().spark(), NAME, () -> parts.reduce(ModeNorms::plus));
  }

  /** Solves for a load with no symmetry, so that it drives every resonance. */
  static SolvedBlock trial(MeshTree tree, SolveChecks checks) {
    DiscreteOperator d = tree.discretization();
    Rectangle extent = d.extent();
    double k = Math.max(d.wavenumber(), 5 / Math.max(extent.length(0), extent.length(1)));
    // The plane is the slice z = 0.
    Formula z = d.dimension() == 2 ? Formula.ZERO : Formula.of(Variable.Z);
    Formula load =
        Formula.parse(
            String.format(
                Locale.ROOT,
                "cos(%1$e*(0.83*x + 0.51*y + 0.29*z) + 1) + sin(%1$e*(0.37*x - 0.91*y + 0.67*z))",
                k),
            Map.of("z", z),
            KeyLocation.NONE);
    return new BlockSolve(tree, List.of(driven(d, load)), NAME).everywhere(checks, null);
  }

  private static LoadCase driven(DiscreteOperator d, Formula load) {
    List<Formula> zeros = Collections.nCopies(d.operator().conditions().size(), Formula.ZERO);
    return new LoadCase(new Forcing(load, zeros, null, null), List.of());
  }
}
