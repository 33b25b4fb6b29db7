package hps.internal.discretization.space;

import hps.internal.discretization.leaf.LeafBoundary.Traces;
import hps.internal.discretization.leaf.LeafFactors;
import hps.internal.discretization.leaf.TransposedLeaf;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.Function;

/**
 * A {@link TransposedLeaf} in space. The maps from its unknowns are too large to form, so each
 * Kronecker product is transposed instead.
 */
record TransposedBrick(BrickBoundary boundary, LeafFactors factors) implements TransposedLeaf {
  @Override
  public int innerSize() {
    return boundary.order() * boundary.cube().faceSize();
  }

  @Override
  public Matrix ofOutgoing(Matrix outgoing) {
    // Putting a face's rows on its side multiplies them by its phase.
    Matrix unphased = Pointwise.times(outgoing, Pointwise.reciprocal(boundary.phases()));
    return ofTraces(
        unit ->
            boundary.onSides(Pointwise.times(unphased, boundary.outgoing(boundary.onEdges(unit)))));
  }

  @Override
  public Matrix ofPrescribed(Matrix sides) {
    return ofTraces(unit -> Pointwise.times(sides, boundary.prescribed(unit)));
  }

  /**
   * For a map that takes each node's value and flux to that node alone, and so is known from traces
   * of ones.
   */
  private Matrix ofTraces(Function<Traces, Matrix> cotangent) {
    int rows = Brick.SIDES * boundary.cube().faceSize();
    Matrix ones = Matrix.of(rows, 1, (k, j) -> 1);
    Matrix zeros = Matrix.zeros(rows, 1, false);
    return ofNodal(
        boundary.tracesTransposed(
            new Traces(
                cotangent.apply(new Traces(ones, zeros)),
                cotangent.apply(new Traces(zeros, ones)))));
  }

  @Override
  public Matrix ofReadings(Matrix rows) {
    return ofNodal(rows.transposed());
  }

  private Matrix ofNodal(Matrix nodal) {
    return boundary.cube().nodalTransposed(nodal, factors.robin());
  }

  @Override
  public Matrix onIncoming(Matrix sides) {
    return Pointwise.times(
        MatrixBlocks.gatherRows(sides, boundary.cube().faceSize(), boundary.openSides()),
        boundary.phases());
  }
}
