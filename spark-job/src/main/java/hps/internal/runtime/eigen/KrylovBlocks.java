package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.Pencil;
import hps.internal.discretization.eigen.SubtreeVectors;
import hps.internal.discretization.estimate.InitialSolve;
import hps.internal.discretization.estimate.SolveChecks;
import hps.internal.discretization.estimate.SubtreeSolution;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.input.formula.Formula;
import hps.internal.numerics.dense.Eigensystem;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PanelProducts;
import hps.internal.numerics.krylov.KrylovBasis;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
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

  Matrix products(boolean latestOnly) {
    // V* W is the conjugate of V' conj(W), which leaves the larger operand alone.
    Matrix right = Eigensystem.conjugate(last);
    return Eigensystem.conjugate(
        appended(basis.subList(latestOnly ? Math.max(0, basis.size() - 2) : 0, basis.size()), last)
            .stream()
            .map(block -> block.transposeTimes(right))
            .reduce(Matrix::stack)
            .orElseThrow());
  }

  KrylovBlocks withLast(Matrix coefficients) {
    int first = basis.size();
    for (int rows = last.cols(); rows < coefficients.rows(); rows += basis.get(first).cols()) {
      first--;
    }
    List<Matrix> used = appended(basis.subList(first, basis.size()), last);
    return new KrylovBlocks(space, basis, images, PanelProducts.times(used, coefficients));
  }

  /** The solves that apply the operator to W. */
  InitialSolve solveForLast(DiscreteOperator d, List<LeafId> leaves, int refinements) {
    LoadCase homogeneous = Pencil.homogeneous(d.operator(), Formula.ZERO);
    return new InitialSolve(
        Scheme.of(d)
            .cases(leaves, Collections.nCopies(last.cols(), homogeneous), space.loads(last)),
        refinements > 0 ? SolveChecks.ROUNDING : SolveChecks.NONE,
        null);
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

  /** The products of V with the function against which modes get their phase. */
  Matrix moments(PartitionedLeaves leaves) {
    return basis.stream()
        .map(space.phaseReference(Scheme.of(leaves).geometry())::transposeTimes)
        .reduce(Matrix::beside)
        .orElseThrow();
  }

  private static List<Matrix> appended(List<Matrix> blocks, Matrix block) {
    List<Matrix> all = new ArrayList<>(blocks);
    all.add(block);
    return all;
  }
}
