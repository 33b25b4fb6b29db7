package hps.internal.elimination.merge;

import hps.internal.numerics.dense.Matrix;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A merge's passes for the transposed system, from the operators that it has. S and [T13; T23]
 * change places, so the coupling is solved on the way down as well as on the way up.
 *
 * @param stacked whether each box has its own unknowns on the shared faces, as with impedance maps
 * @param coupling applies minus the inverse of K's transpose
 * @param outward applies the transpose of S
 * @param inward applies the transpose of [T13; T23]
 */
record TransposedMerge(
    SharedFaces shared,
    boolean stacked,
    UnaryOperator<Matrix> coupling,
    UnaryOperator<Matrix> outward,
    UnaryOperator<Matrix> inward)
    implements MergePasses {

  @Override
  public Merge.ParticularSolution up(@Nullable Matrix ofA, @Nullable Matrix ofB) {
    int cases = Objects.requireNonNull(ofA == null ? ofB : ofA).cols();
    Matrix a = orZeros(ofA, shared.a(), cases);
    Matrix b = orZeros(ofB, shared.b(), cases);
    Matrix mismatch = joined(stacked, shared.a().sharedRows(a), shared.b().sharedRows(b));
    return new Merge.ParticularSolution(
        coupling.apply(mismatch),
        outward
            .apply(mismatch)
            .plus(Matrix.stack(shared.a().outerRows(a), shared.b().outerRows(b))));
  }

  private static Matrix orZeros(@Nullable Matrix h, SharedFaces.BoxFaces box, int cases) {
    return h == null ? Matrix.zeros(box.outerSize() + box.sharedSize(), cases, false) : h;
  }

  /** Both boxes' terms on the shared faces, in the rows of K. */
  static Matrix joined(boolean stacked, Matrix ofA, Matrix ofB) {
    return stacked ? Matrix.stack(ofA, ofB) : ofA.plus(ofB);
  }

  @Override
  public SharedFaces.Halves down(Matrix incoming, @Nullable Matrix risenInner) {
    return shared.split(incoming, coupling.apply(inward.apply(incoming)).plus(risenInner));
  }
}
