package hps.internal.discretization.leaf;

import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.elimination.contract.LeafSet.BuiltLeaf;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A basis of a leaf's solutions without load, in the operator's own arithmetic.
 *
 * @param robin they have unit data u + robin du/dn on the sides
 * @param growth the most that they magnify those
 */
public record SolutionBasis(InteriorSolver interior, double robin, Traces traces, double growth) {
  /** A basis that magnifies its side data more than this is near a resonance of its own. */
  private static final double RESONANT = 1e3;

  /** Each has other resonances than the Dirichlet problem, and than the others. */
  private static final List<Double> ROBIN_FACTORS = List.of(0.1, 0.03, 0.4);

  /**
   * By fast diagonalization if that works, and otherwise by an LU factorization.
   *
   * @param fluxes takes outward reference derivatives to fluxes
   * @param dense gives the basis for a Robin factor
   */
  public static SolutionBasis of(
      LeafSides sides,
      @Nullable SeparableInterior separable,
      UnaryOperator<Matrix> fluxes,
      DoubleFunction<SolutionBasis> dense) {
    SeparableInterior.Response response = separable == null ? null : separable.respond();
    SolutionBasis best =
        response == null
            ? dense.apply(0)
            : new SolutionBasis(
                separable,
                0,
                new Traces(
                    Matrix.identity(response.derivatives().rows()),
                    fluxes.apply(response.derivatives())),
                response.growth());
    // A DtN leaf's resonance belongs to its map, and no other basis would avoid it.
    for (int k = 0;
        k < ROBIN_FACTORS.size() && !sides.isDirichlet() && best.growth > RESONANT;
        k++) {
      SolutionBasis other = dense.apply(ROBIN_FACTORS.get(k));
      best = other.growth < best.growth ? other : best;
    }
    return best;
  }

  /** Folds in the walls and the kind of map, which involves only the sides. */
  public BuiltLeaf folded(LeafSides boundary, boolean symmetric) {
    Matrix map = boundary.outgoing(boundary.onEdges(traces));
    Matrix toSides = boundary.isPlain() ? null : boundary.onSides(Matrix.identity(map.rows()));
    Lu fold = null;
    double condition = growth;
    if (!boundary.isDirichlet()) {
      Matrix prescribed = boundary.prescribed(traces);
      double[] rowSizes = new double[prescribed.rows()];
      Lu.measureRows(prescribed, rowSizes);
      fold = Lu.factor(prescribed);
      condition = Math.max(condition, fold.condition(rowSizes));
      toSides = fold.solve(toSides == null ? Matrix.identity(map.rows()) : toSides);
    }
    int[] picked = toSides == null || fold != null ? null : pickedRows(toSides);
    map =
        toSides == null
            ? map
            : picked == null ? map.times(toSides) : MatrixBlocks.gatherColumns(map, picked);
    if (symmetric) {
      map = map.plus(map.transposed()).scaled(0.5);
    }
    return new BuiltLeaf(new LeafFactors(interior, robin, fold, condition), map);
  }

  /**
   * The row of each column's 1, if the matrix has no other entries; in space a product with it
   * would be a tenth of the leaf's work.
   */
  private static int @Nullable [] pickedRows(Matrix matrix) {
    if (matrix.complex()) {
      return null;
    }
    int[] rows = new int[matrix.cols()];
    double[] entries = matrix.data();
    for (int j = 0; j < rows.length; j++) {
      int ones = 0;
      for (int i = 0; i < matrix.rows(); i++) {
        double entry = entries[i + j * matrix.rows()];
        if (entry != 0) {
          ones += entry == 1 ? 1 : 2;
          rows[j] = i;
        }
      }
      if (ones != 1) {
        return null;
      }
    }
    return rows;
  }
}
