package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A built leaf, ready to solve. */
public record LeafSolver(LeafBoundary boundary, LeafFactors factors) implements FactoredLeaf {
  /** The tolerance of a solve to all digits. */
  public static final double EXACT = 2e-14;

  public LeafSolver(Discretization discretization, Cell cell, Supplier<LeafOperators> operators) {
    this(new LeafBoundary(discretization, cell), (LeafFactors) operators.get());
  }

  /**
   * In a thin leaf, what its own rounding adds is far more than the merges' rounding, and iterative
   * refinement could not remove it otherwise.
   */
  @Override
  public Matrix exactOutgoing(Matrix nodal, LeafRightHandSide data) {
    ConservativeForm form = boundary.form();
    if (form == null || !form.isThin() || boundary.pin() != null) {
      return outgoing(nodal, data);
    }
    Matrix noise =
        Pointwise.times(form.residual(nodal, data.load()), Pointwise.reciprocal(form.weight()));
    return outgoing(nodal, data)
        .minus(outgoingAlone(new LeafRightHandSide(noise, null, null, null), nodal.cols(), EXACT));
  }

  @Override
  public Matrix nodal(@Nullable Matrix load, Matrix sides, double tolerance) {
    ConservativeForm form = load == null ? null : boundary.form();
    Matrix weighted = form == null ? load : Pointwise.times(load, form.weight());
    return nodal(
        boundary.order(),
        factors.interior().solve(weighted, sides, tolerance),
        sides,
        factors.robin());
  }

  static Matrix nodal(int order, Matrix inside, Matrix sideData, double robin) {
    ReferenceLeaf reference = ReferenceLeaf.of(order);
    Matrix given = reference.nodal(inside, sideData);
    if (robin == 0) {
      return given;
    }
    Matrix line = line(order, robin);
    return reference.nodal(inside, reference.sideValues(Kronecker.apply(line, line, given)));
  }

  /** Takes a line's inner values, between its two Robin data, to its p nodal values. */
  public static Matrix line(int order, double robin) {
    int p = order + 2;
    if (robin == 0) {
      return Matrix.identity(p);
    }
    Matrix d = ReferenceLeaf.of(order).full().derivative();
    Matrix conditions =
        Matrix.of(
            p,
            p,
            (i, j) ->
                (i == j ? 1 : 0) + (i == 0 ? -1 : i == p - 1 ? 1 : 0) * robin * d.re(i + j * p));
    return Lu.factor(conditions).solve(Matrix.identity(p));
  }
}
