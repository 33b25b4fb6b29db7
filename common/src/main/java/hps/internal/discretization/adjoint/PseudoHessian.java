package hps.internal.discretization.adjoint;

import hps.internal.discretization.leaf.LeafBoundary;
import hps.internal.discretization.leaf.LeafSolver;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.discretization.tangent.PagedVector;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How strongly the shots light each sample of a grid: the square of the load that a change of the
 * grid scatters, lumped on the diagonal. The tangents' direction is 1 on that grid. It needs the
 * leaves' operators and nothing of the merges, so its pass carries zeros.
 */
public final class PseudoHessian implements LeafSolves<PagedVector> {
  private final SubtreeTangent tangents;

  public PseudoHessian(SubtreeTangent tangents) {
    this.tangents = tangents;
  }

  @Override
  public BitSet loaded() {
    return new BitSet();
  }

  @Override
  public @Nullable Matrix outgoing(int index, Supplier<LeafOperators> operators) {
    return null;
  }

  @Override
  public BitSet wanted() {
    return tangents.survey().all();
  }

  @Override
  public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
    LeafSolver leaf = tangents.survey().leaf(index, operators);
    LeafTangent own = tangents.on(index, leaf);
    Tangent load = own.data().get(0);
    Tangent.pullBack(
        List.of(load),
        k -> {
          Matrix scattered = own.field().toCases(load.value()).conjugated();
          return Pointwise.times(own.field().toBasis(scattered), areas(leaf.boundary()));
        });
  }

  private static Matrix areas(LeafBoundary boundary) {
    ReferenceLeaf reference = ReferenceLeaf.of(boundary.order());
    double[] nodes = reference.inner().nodes();
    Matrix signed =
        Pointwise.times(
            Gauss.weights(reference.order(), 2),
            boundary.shape().metric(nodes, nodes).determinant());
    return Matrix.of(signed.rows(), 1, (k, j) -> signed.abs(k));
  }

  @Override
  public PagedVector result() {
    return tangents.gradient();
  }
}
