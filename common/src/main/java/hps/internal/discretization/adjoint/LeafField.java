package hps.internal.discretization.adjoint;

import hps.internal.discretization.leaf.FactoredLeaf;
import hps.internal.discretization.leaf.LeafRightHandSide;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.MatrixProducts;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All cases' fields on one leaf. Many cases span no more than the solutions for each incoming datum
 * and for each driven case's own data, so work on those few columns serves any number of shots.
 */
final class LeafField {
  private final int[] driven;
  private final int cases;

  /** Null if the basis has a column for each case. */
  private final @Nullable Matrix incoming;

  private final Matrix basis;

  LeafField(FactoredLeaf leaf, Matrix incoming, DrivenLeaf drive, double tolerance) {
    driven = drive.cases();
    cases = incoming.cols();
    int edges = incoming.rows();
    if (edges > 0 && edges + driven.length < cases * incoming.width()) {
      this.incoming = incoming;
      Matrix free = leaf.solve(LeafRightHandSide.NONE, Matrix.identity(edges), tolerance);
      Matrix none = Matrix.zeros(edges, driven.length, false);
      basis =
          driven.length == 0
              ? free
              : Matrix.beside(free, leaf.solve(drive.data(), none, tolerance));
    } else {
      this.incoming = null;
      basis = leaf.solve(onBasis(drive.data()), incoming, tolerance);
    }
  }

  /** Nodal columns. */
  Matrix basis() {
    return basis;
  }

  int[] driven() {
    return driven;
  }

  /** The solutions without data for some incoming data. */
  Matrix free(FactoredLeaf leaf, Matrix data, double tolerance) {
    return incoming == null
        ? leaf.solve(LeafRightHandSide.NONE, data, tolerance)
        : basis.columnRange(0, incoming.rows()).times(data);
  }

  /** The column that holds a driven case's data. */
  int columnOf(int drivenCase) {
    return incoming == null
        ? drivenCase
        : incoming.rows() + Arrays.binarySearch(driven, drivenCase);
  }

  /** Puts a column for each driven case where it belongs among the basis's. */
  LeafRightHandSide onBasis(LeafRightHandSide data) {
    int[] columns = Arrays.stream(driven).map(this::columnOf).toArray();
    int width = incoming == null ? cases : incoming.rows() + driven.length;
    return data.map(
        part -> {
          Matrix all = Matrix.zeros(part.rows(), width, part.complex());
          MatrixBlocks.addColumns(part, columns, all);
          return all;
        });
  }

  /** From a linear function's value on each column of the basis to its value for each case. */
  Matrix toCases(Matrix onBasis) {
    if (incoming == null) {
      return onBasis;
    }
    Matrix all = onBasis.columnRange(0, incoming.rows()).times(incoming);
    if (driven.length > 0) {
      MatrixBlocks.addColumns(
          onBasis.columnRange(incoming.rows(), onBasis.cols()).widened(all.complex()), driven, all);
    }
    return all;
  }

  /** The transpose of {@link #toCases}. */
  Matrix toBasis(Matrix cotangent) {
    return toBasis(cotangent, false);
  }

  /** The same, or only its real part. */
  Matrix toBasis(Matrix cotangent, boolean realPart) {
    UnaryOperator<Matrix> part =
        all -> realPart ? new Matrix(all.rows(), all.cols(), false, all.part(0)) : all;
    if (incoming == null) {
      return part.apply(cotangent);
    }
    Matrix free = MatrixProducts.timesTransposed(cotangent, incoming, realPart);
    return driven.length == 0
        ? free
        : Matrix.beside(free, part.apply(MatrixBlocks.gatherColumns(cotangent, driven)));
  }
}
