package hps.internal.discretization.adjoint;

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
    LeafTangent own = tangents.on(index, operators);
    Tangent load = own.data().get(0);
    Tangent.pullBack(
        List.of(load),
        k -> {
          Matrix scattered = own.field().toCases(load.value()).conjugated();
          return Pointwise.times(
              own.field().toBasis(scattered),
              tangents.survey().leaves().volumes(own.leaf().boundary()));
        });
  }

  @Override
  public PagedVector result() {
    return tangents.gradient();
  }
}
