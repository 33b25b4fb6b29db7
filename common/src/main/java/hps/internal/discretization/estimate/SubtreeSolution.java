package hps.internal.discretization.estimate;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The solution of a block of cases on a subtree's leaves, in their order; null where not wanted.
 */
public record SubtreeSolution(List<? extends LeafId> leaves, List<@Nullable LeafSolution> pieces)
    implements Serializable {

  private static final double ANISOTROPIC = 10;

  /**
   * One leaf's solution. Each array has an entry for each case, or is empty if nothing was
   * measured.
   *
   * @param growth how much the leaf magnifies its incoming data
   * @param outgoing the nodal columns' outgoing data, whose mismatch is the merges' rounding error
   * @param defect the h of the leaf's defect, until the correction has used it
   * @param local the error that arises in this leaf
   * @param carried the error that the correction shows here
   * @param rounding the rounding error that the last correction found
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record LeafSolution(
      Matrix nodal,
      double growth,
      @Nullable Matrix outgoing,
      @Nullable Matrix defect,
      double[] local,
      double[] carried,
      double[] rounding)
      implements Serializable {

    /** After a correction, which has used up the defect. */
    LeafSolution corrected(Matrix values, @Nullable Matrix out, double[] error, double[] step) {
      return new LeafSolution(values, growth, out, null, local, error, step);
    }
  }

  /** In the plane. */
  public List<Cell> cells() {
    return MeshLeaves.cells(leaves);
  }

  public Matrix nodal(int leaf) {
    return pieces.get(leaf).nodal();
  }

  /** The largest error that arises in a leaf, relative to each case's size. */
  public double indicator(int leaf, double[] sizes) {
    return ErrorNorms.worstRatio(pieces.get(leaf).local(), sizes);
  }

  /** With a constant added to each case, from a row. */
  public SubtreeSolution shifted(Matrix constants) {
    return new SubtreeSolution(
        leaves,
        pieces.stream()
            .map(
                piece ->
                    piece.corrected(
                        piece.nodal.plus(
                            Matrix.of(piece.nodal.rows(), 1, (k, j) -> 1).times(constants)),
                        piece.outgoing,
                        piece.carried,
                        piece.rounding))
            .toList());
  }

  /** The axis along which a leaf's highest terms are far larger than along the others, or -1. */
  public int unresolvedAxis(int leaf, DiscreteOperator d) {
    ReferenceLeaf reference = ReferenceLeaf.of(d.order());
    Matrix highest = reference.full().toLegendre().rowRange(d.order(), d.order() + 2);
    double[] along = new double[d.dimension()];
    Arrays.setAll(
        along,
        axis ->
            Kronecker.apply(
                    IntStream.range(0, along.length)
                        .mapToObj(own -> own == axis ? highest : reference.inside())
                        .toList(),
                    nodal(leaf))
                .maxAbs());
    return IntStream.range(0, along.length)
        .filter(
            axis ->
                IntStream.range(0, along.length)
                    .allMatch(other -> other == axis || along[axis] > ANISOTROPIC * along[other]))
        .findFirst()
        .orElse(-1);
  }
}
