package hps.internal.discretization.leaf;

import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.mesh.Cell;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet.BuiltLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a leaf's map. It finds a basis of the solutions without load, in the operator's own
 * arithmetic, and then folds in the walls and the kind of map, which involves only the sides.
 */
public final class LeafBuild {
  /** A basis that magnifies its side data more than this is near a resonance of its own. */
  private static final double RESONANT = 1e3;

  /** Each has other resonances than the Dirichlet problem, and than the others. */
  private static final double[] ROBIN_FACTORS = {0.1, 0.03, 0.4};

  private record Solutions(InteriorSolver interior, double robin, Traces traces, double growth) {}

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
    Solutions basis = solutions();
    Matrix map = boundary.outgoing(boundary.onEdges(basis.traces));
    Matrix toSides = boundary.isPlain() ? null : boundary.onSides(Matrix.identity(map.rows()));
    Lu fold = null;
    double condition = basis.growth;
    if (!boundary.isDirichlet()) {
      Matrix prescribed = boundary.prescribed(basis.traces);
      double[] rowSizes = new double[prescribed.rows()];
      Lu.measureRows(prescribed, rowSizes);
      fold = Lu.factor(prescribed);
      condition = Math.max(condition, fold.condition(rowSizes));
      toSides = fold.solve(toSides == null ? Matrix.identity(map.rows()) : toSides);
    }
    map = toSides == null ? map : map.times(toSides);
    if (symmetric) {
      map = map.plus(map.transposed()).scaled(0.5);
    }
    return new BuiltLeaf(new LeafFactors(basis.interior, basis.robin, fold, condition), map);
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

  private Solutions solutions() {
    Solutions best = separable();
    best = best == null ? dense(0) : best;
    // A DtN leaf's resonance belongs to its map, and no other basis would avoid it.
    for (int k = 0;
        k < ROBIN_FACTORS.length && !boundary.isDirichlet() && best.growth > RESONANT;
        k++) {
      Solutions other = dense(ROBIN_FACTORS[k]);
      best = other.growth < best.growth ? other : best;
    }
    return best;
  }

  private @Nullable Solutions separable() {
    SeparableInterior interior = separableInterior();
    SeparableInterior.Response response = interior == null ? null : interior.respond();
    if (response == null) {
      return null;
    }
    var traces =
        new Traces(Matrix.identity(4 * boundary.order()), boundary.fluxes(response.derivatives()));
    return new Solutions(interior, 0, traces, response.growth());
  }

  private Solutions dense(double robin) {
    int q = boundary.order();
    ConservativeForm form = boundary.form();
    Matrix line = LeafSolver.line(q, robin);
    DenseInterior interior =
        form == null
            ? DenseInterior.factor(pde, line, boundary.pin())
            : form.factor(line, boundary.pin());
    Matrix nodal = LeafSolver.nodal(q, interior.response(), Matrix.identity(4 * q), robin);
    return new Solutions(interior, robin, boundary.traces(nodal), interior.response().maxAbs());
  }
}
