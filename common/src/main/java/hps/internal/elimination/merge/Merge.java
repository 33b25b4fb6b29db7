package hps.internal.elimination.merge;

import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixProducts;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The elimination of the faces that two boxes share: Algorithms 3 and 4 of Martinsson's tutorial
 * (arXiv:1506.01308), for one node of the tree. It knows nothing of where the boxes lie.
 *
 * @param fromA with {@code fromB} beside it, S: from the outer faces' data to the shared faces'
 * @param toA T13, from the shared faces to the first box's outer ones; null if the maps are
 *     symmetric, when the transpose of S does its work
 */
public record Merge(
    SharedFaces shared,
    Coupling coupling,
    Matrix fromA,
    Matrix fromB,
    @Nullable Matrix toA,
    @Nullable Matrix toB)
    implements MergeFactors {

  /** A load's effect with no incoming data: on the shared faces, and going out of the others. */
  public record ParticularSolution(Matrix inner, Matrix outgoing) implements Serializable {
    public ParticularSolution plus(ParticularSolution other) {
      return new ParticularSolution(inner.plus(other.inner), outgoing.plus(other.outgoing));
    }
  }

  public static Merge of(SharedFaces shared, Matrix a, Matrix b, MapKind kind, boolean symmetric) {
    var coupling = Coupling.of(kind, shared.a().sharedToShared(a), shared.b().sharedToShared(b));
    return new Merge(
        shared,
        coupling,
        coupling.solve(shared.a().outerToShared(a), null),
        coupling.solve(null, shared.b().outerToShared(b)),
        symmetric ? null : shared.a().sharedToOuter(a),
        symmetric ? null : shared.b().sharedToOuter(b));
  }

  /** The merged box's map: T = diag(T11, T22) + [T13; T23] S. */
  public Matrix mergedMap(Matrix a, Matrix b) {
    int size = shared.outerSize();
    int corner = shared.a().outerSize();
    Matrix map = Matrix.zeros(size, size, fromA.complex() || fromB.complex());
    if (toA == null || toB == null) {
      Matrix outOfB = shared.b().outerToShared(b);
      MatrixProducts.writeLower(shared.a().outerToShared(a), fromA, map, 0);
      MatrixProducts.write(outOfB, true, fromA, map, corner, 0);
      MatrixProducts.writeLower(outOfB, fromB, map, corner);
    } else {
      MatrixProducts.write(toA, false, shared.intoA(fromA), map, 0, 0);
      MatrixProducts.write(toB, false, shared.intoB(fromA), map, corner, 0);
      MatrixProducts.write(toA, false, shared.intoA(fromB), map, 0, corner);
      MatrixProducts.write(toB, false, shared.intoB(fromB), map, corner, corner);
    }
    return shared.addOuterBlocks(a, b, map, toA == null);
  }

  @Override
  public ParticularSolution up(@Nullable Matrix ofA, @Nullable Matrix ofB) {
    Matrix outOfA = ofA == null ? null : shared.a().sharedRows(ofA);
    Matrix outOfB = ofB == null ? null : shared.b().sharedRows(ofB);
    Matrix inner = coupling.solve(outOfA, outOfB);
    if (toA == null || toB == null) {
      Matrix mismatch = Objects.requireNonNull(Matrix.sum(outOfA, outOfB));
      return rise(inner, fromA.transposeTimes(mismatch), ofA, fromB.transposeTimes(mismatch), ofB);
    }
    return rise(inner, toA.times(shared.intoA(inner)), ofA, toB.times(shared.intoB(inner)), ofB);
  }

  private ParticularSolution rise(
      Matrix inner, Matrix throughA, @Nullable Matrix ofA, Matrix throughB, @Nullable Matrix ofB) {
    return new ParticularSolution(
        inner,
        Matrix.stack(
            throughA.accumulate(outer(shared.a(), ofA)),
            throughB.accumulate(outer(shared.b(), ofB))));
  }

  private static @Nullable Matrix outer(BoxFaces part, @Nullable Matrix h) {
    return h == null ? null : part.outerRows(h);
  }

  @Override
  public Halves down(Matrix incoming, @Nullable Matrix risenInner) {
    int corner = shared.a().outerSize();
    Matrix inner =
        fromA
            .times(incoming.rowRange(0, corner))
            .accumulate(fromB.times(incoming.rowRange(corner, incoming.rows())))
            .accumulate(risenInner);
    return shared.split(incoming, inner);
  }

  @Override
  public MergePasses transposed() {
    if (toA == null || toB == null) {
      return this;
    }
    boolean stacked = coupling instanceof Coupling.ImpedanceExchange;
    int corner = shared.a().outerSize();
    return new TransposedMerge(
        shared,
        stacked,
        coupling::solveTransposed,
        inner -> Matrix.stack(fromA.transposeTimes(inner), fromB.transposeTimes(inner)),
        outer ->
            TransposedMerge.joined(
                stacked,
                toA.transposeTimes(outer.rowRange(0, corner)),
                toB.transposeTimes(outer.rowRange(corner, outer.rows()))));
  }

  @Override
  public double condition() {
    return coupling.condition();
  }

  @Override
  public long bytes() {
    long back = toA == null || toB == null ? 0 : toA.bytes() + toB.bytes();
    return coupling.bytes() + fromA.bytes() + fromB.bytes() + back;
  }
}
