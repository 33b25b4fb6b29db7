package hps.internal.discretization.eigen;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.spectral.Gauss;
import hps.internal.discretization.spectral.Kronecker;
import hps.internal.discretization.spectral.LagrangeBasis;
import hps.internal.discretization.spectral.ReferenceLeaf;
import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Some functions' values at the Gauss nodes of a leaf of a finer discretization. */
public record ModeTransfer(LeafId leaf, Matrix values) implements Serializable {

  /** Whether the finer mesh only halves leaves; the three parts of a triangle have other axes. */
  public static boolean isPossible(Mesh coarse, Mesh fine) {
    return fine.splitCells().stream()
        .filter(cell -> cell.level() == 0 && !cell.isOnLattice() && !coarse.isSplit(cell))
        .allMatch(
            cell ->
                fine.leavesOf(cell).stream().map(leaf -> leaf.ancestor(1)).distinct().count() == 4);
  }

  /** Interpolates a leaf's nodal columns on each of the finer leaves in it. */
  public static List<ModeTransfer> of(
      LeafId parent, DiscreteOperator coarse, Matrix nodal, DiscreteOperator fine) {
    LagrangeBasis basis = ReferenceLeaf.of(coarse.order()).full();
    if (fine.leafCount() > coarse.leafCount()) {
      return onParts((Cell) parent, basis, nodal, fine.inPlane(PlaneFeature.REFINEMENT));
    }
    Matrix along = basis.at(Gauss.rule(fine.order()).nodes());
    return List.of(
        new ModeTransfer(
            parent, Kronecker.apply(Collections.nCopies(fine.dimension(), along), nodal)));
  }

  private static List<ModeTransfer> onParts(
      Cell parent, LagrangeBasis basis, Matrix nodal, Discretization fine) {
    List<ModeTransfer> parts = new ArrayList<>();
    for (Cell leaf : fine.mesh().leavesOf(parent)) {
      int depth = leaf.level() - parent.level();
      Matrix[] along = new Matrix[2];
      for (int axis = 0; axis < 2; axis++) {
        double offset = (double) (leaf.index(axis) - (parent.index(axis) << depth));
        along[axis] =
            basis.at(
                Arrays.stream(Gauss.rule(fine.order()).nodes())
                    .map(x -> Math.scalb(2 * offset + x + 1, -depth) - 1)
                    .toArray());
      }
      parts.add(new ModeTransfer(leaf, Kronecker.apply(along[0], along[1], nodal)));
    }
    return parts;
  }
}
