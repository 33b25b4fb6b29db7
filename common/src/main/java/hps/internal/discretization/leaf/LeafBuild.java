package hps.internal.discretization.leaf;

import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet.BuiltLeaf;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the map of a leaf in the plane. */
public final class LeafBuild {

  private final LeafBoundary boundary;

  /** Null if the leaf is in conservative form. */
  private final @Nullable LeafCoefficients pde;

  private final boolean symmetric;

  public LeafBuild(Discretization discretization, Cell cell) {
    boundary = new LeafBoundary(discretization, cell);

    pde =
        boundary.form() != null
            ? null
            : LeafCoefficients.onLeaf(
                discretization.operator(), boundary.shape(), discretization.order());
    symmetric = discretization.isSymmetric();
  }

  /** A key that is equal for leaves with equal results, or null if the coefficients vary. */
  public @Nullable Object likeness() {
    if (pde == null
        || boundary.pin() != null
        || !pde.coefficients().stream().allMatch(Pointwise::isConstant)) {
      return null;
    }
    List<Matrix> description = new ArrayList<>(pde.coefficients());
    boundary.describe(description);
    return description.stream().map(numbers -> DoubleBuffer.wrap(numbers.data())).toList();
  }

  /** Whether the leaf is expected to need an LU factorization. */
  public boolean isDense() {
    return separableInterior() == null;
  }

  private @Nullable SeparableInterior separableInterior() {
    return pde != null
            && boundary.pin() == null
            && pde.isSeparableButForC()
            && boundary.isOrthogonal()
        ? SeparableInterior.of(pde)
        : null;
  }

  public BuiltLeaf run() {
    return SolutionBasis.of(boundary, separableInterior(), boundary::fluxes, this::dense)
        .folded(boundary, symmetric);
  }

  /** Factors for a few solves, which need no map. */
  LeafOperators forOnePass() {
    if (pde == null
        || boundary.order() < IterativeInterior.LEAST_ORDER
        || boundary.pin() != null
        || !boundary.isDirichlet()
        || pde.coefficients().stream().anyMatch(Matrix::complex)
        || !isDense()) {
      return run().operators();
    }
    IterativeInterior interior = new IterativeInterior(pde);
    return new LeafFactors(interior, 0, null, interior.growth());
  }

  private SolutionBasis dense(double robin) {
    int q = boundary.order();
    ConservativeForm form = boundary.form();
    Matrix line = LeafSolver.line(q, robin);
    DenseInterior interior =
        form == null
            ? DenseInterior.factor(pde, line, boundary.pin())
            : form.factor(line, boundary.pin());
    Matrix nodal = LeafSolver.nodal(q, interior.response(), Matrix.identity(4 * q), robin);
    return new SolutionBasis(interior, robin, boundary.traces(nodal), interior.response().maxAbs());
  }
}
