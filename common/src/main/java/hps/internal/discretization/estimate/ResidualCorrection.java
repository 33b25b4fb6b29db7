package hps.internal.discretization.estimate;

import hps.internal.discretization.estimate.SubtreeSolution.LeafSolution;
import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A solve for a field's own residuals. The mismatch of the leaves' fluxes gives a step of iterative
 * refinement, which is added to the field. The defects give the error estimate, which is not.
 */
public final class ResidualCorrection implements LeafSolves<SubtreeSolution> {
  /**
   * A rounding error this small, relative to the field, is not worth a leaf solve. It must stay
   * near the last digits: a skipped or rough solve leaves a jump in the values that later steps
   * cannot see, and a cavity magnifies.
   */
  private static final double NEGLIGIBLE = 1e-12;

  /** A leaf that magnifies less than this has no resonant error that its edges would not show. */
  private static final double CALM = 300;

  private static final double REFINEMENT_TOLERANCE = 1e-7;

  private final PartitionedLeaves all;
  private final List<? extends LeafId> leaves;
  private final SolveChecks checks;
  private final List<LeafSolution> before;
  private final List<@Nullable LeafSolution> after;
  private @Nullable SubtreeCases meter;

  public ResidualCorrection(PartitionedLeaves all, SubtreeSolution field, SolveChecks checks) {
    this.all = all;
    leaves = field.leaves();
    this.checks = checks;
    before = field.pieces();
    after = new ArrayList<>(before);
  }

  /** Also measures the defects again, which rounding errors had drowned the first time. */
  public ResidualCorrection measuringAgain(SubtreeCases cases) {
    meter = cases;
    return this;
  }

  @Override
  public BitSet wanted() {
    return loaded();
  }

  @Override
  public BitSet loaded() {
    BitSet every = new BitSet();
    every.set(0, leaves.size());
    return every;
  }

  @Override
  public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    LeafSolution piece = before.get(index);
    return checks.rounding() && checks.discretization()
        ? Matrix.beside(
            Objects.requireNonNull(piece.outgoing()), Objects.requireNonNull(piece.defect()))
        : Objects.requireNonNull(checks.rounding() ? piece.outgoing() : piece.defect());
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    LeafSolution piece = before.get(index);
    int cases = piece.nodal().cols();
    double[] carried = piece.carried();
    if (checks.discretization() && incoming.rows() > 0) {
      carried =
          asValues(index, incoming.columnRange(incoming.cols() - cases, incoming.cols()))
              .columnMaxima();
    }
    double[] rounding =
        checks.rounding() ? incoming.columnRange(0, cases).columnMaxima() : new double[cases];
    boolean worthASolve =
        checks.rounding()
            && (meter != null
                || piece.growth() > CALM
                || matters(rounding, piece.nodal().columnMaxima()));
    if (!worthASolve) {
      after.set(index, piece.corrected(piece.nodal(), piece.outgoing(), carried, rounding));
      return;
    }
    SubtreeCases.PosedLeaf posed = meter == null ? null : meter.on(index, operators);
    FactoredLeaf leaf =
        posed == null
            ? all.sides(leaves.get(index)).with((LeafFactors) operators.get())
            : posed.solver();
    Matrix change =
        leaf.solve(LeafRightHandSide.NONE, incoming.columnRange(0, cases), REFINEMENT_TOLERANCE);
    Matrix outgoing = leaf.outgoing(change, LeafRightHandSide.NONE).plus(piece.outgoing());
    LeafSolution refined =
        piece.corrected(piece.nodal().plus(change), outgoing, carried, change.columnMaxima());
    after.set(index, posed == null ? refined : posed.measured().apply(refined));
  }

  private static boolean matters(double[] rounding, double[] size) {
    for (int k = 0; k < rounding.length; k++) {
      if (!(rounding[k] <= NEGLIGIBLE * size[k])) {
        return true;
      }
    }
    return false;
  }

  /** Impedance data are about twice tau times the values of a wave. */
  private Matrix asValues(int index, Matrix incoming) {
    return all.discretization().kind() == MapKind.DTN
        ? incoming
        : Pointwise.times(
            incoming, Pointwise.reciprocal(all.sides(leaves.get(index)).impedances().scaled(2)));
  }

  @Override
  public SubtreeSolution result() {
    return new SubtreeSolution(leaves, after);
  }
}
