package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.numerics.dense.Eigensystem;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PanelProducts;
import hps.internal.numerics.krylov.KrylovBasis;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * One subtree's rows of a {@link KrylovBasis}.
 *
 * @param basis the blocks of V
 * @param images the operator's images of V, as nodal columns, from which the modes are combined
 * @param last W
 */
public record KrylovBlocks(
    SubtreeVectors space, List<Matrix> basis, List<Matrix> images, Matrix last)
    implements Serializable {

  static KrylovBlocks startingFrom(SubtreeVectors space, Matrix block) {
    return new KrylovBlocks(space, new ArrayList<>(), new ArrayList<>(), block);
  }

  Matrix products() {
    // V* W is the conjugate of V' conj(W), which leaves the larger operand alone.
    Matrix right = Eigensystem.conjugate(last);
    return Eigensystem.conjugate(
        appended(basis, last).stream()
            .map(block -> block.transposeTimes(right))
            .reduce(Matrix::stack)
            .orElseThrow());
  }

  KrylovBlocks withLast(Matrix coefficients) {
    return new KrylovBlocks(
        space, basis, images, PanelProducts.times(appended(basis, last), coefficients));
  }

  KrylovBlocks extended(SubtreeSolution solution) {
    Matrix image = space.nodal(solution, last.cols());
    return new KrylovBlocks(
        space, appended(basis, last), appended(images, image), space.fromNodal(image));
  }

  KrylovBlocks compressed(Matrix coefficients) {
    return new KrylovBlocks(
        space,
        appended(List.of(), PanelProducts.times(basis, coefficients)),
        appended(List.of(), PanelProducts.times(images, coefficients)),
        last);
  }

  private static List<Matrix> appended(List<Matrix> blocks, Matrix block) {
    List<Matrix> all = new ArrayList<>(blocks);
    all.add(block);
    return all;
  }
}
