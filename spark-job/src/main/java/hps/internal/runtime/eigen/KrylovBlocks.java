package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.numerics.dense.Eigensystem;
import hps.internal.numerics.dense.Matrix;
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
    return new KrylovBlocks(space, basis, images, combined(appended(basis, last), coefficients));
  }

  KrylovBlocks extended(SubtreeSolution solution) {
    Matrix image = space.nodal(solution, last.cols());
    return new KrylovBlocks(
        space, appended(basis, last), appended(images, image), space.fromNodal(image));
  }

  KrylovBlocks compressed(Matrix coefficients) {
    return new KrylovBlocks(
        space,
        appended(List.of(), combined(basis, coefficients)),
        appended(List.of(), combined(images, coefficients)),
        last);
  }

  /** The blocks side by side, times a matrix. */
  static Matrix combined(List<Matrix> blocks, Matrix coefficients) {
    boolean complex = coefficients.complex() || blocks.stream().anyMatch(Matrix::complex);
    Matrix sum = Matrix.zeros(blocks.get(0).rows(), coefficients.cols(), complex);
    int row = 0;
    for (Matrix block : blocks) {
      sum.add(0, 0, block.times(coefficients.rowRange(row, row + block.cols())));
      row += block.cols();
    }
    return sum;
  }

  private static List<Matrix> appended(List<Matrix> blocks, Matrix block) {
    List<Matrix> all = new ArrayList<>(blocks);
    all.add(block);
    return all;
  }
}
