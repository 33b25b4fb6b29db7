package hps.internal.merge;

import hps.internal.dense.Matrix;
import hps.internal.dense.Products;
import hps.internal.leaf.MapKind;
import hps.internal.merge.Interface.Halves;
import hps.internal.merge.Interface.Part;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The elimination of the edges that two boxes share: Algorithms 3 and 4 of Martinsson's tutorial
 * (arXiv:1506.01308), for one node of the tree. It knows nothing of where the boxes lie.
 *
 * @param fromA with {@code fromB} beside it, S: from the outer edges' data to the shared edges'
 * @param toA T13, from the shared edges to the first box's outer ones; null if the maps are
 *     symmetric, when the transpose of S does its work
 */
public record Merge(
    Interface shared,
    Coupling coupling,
    Matrix fromA,
    Matrix fromB,
    @Nullable Matrix toA,
    @Nullable Matrix toB)
    implements Join {

  /** A load's effect with no incoming data: on the shared edges, and going out of the others. */
  public record Rise(Matrix inner, Matrix outgoing) implements Serializable {}

  public static Merge of(Interface shared, Matrix a, Matrix b, MapKind kind, boolean symmetric) {
    Coupling coupling =
        Coupling.of(kind, shared.a().sharedToShared(a), shared.b().sharedToShared(b));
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
      Products.writeLower(shared.a().outerToShared(a), fromA, map, 0);
      Products.write(outOfB, true, fromA, map, corner, 0);
      Products.writeLower(outOfB, fromB, map, corner);
    } else {
      Products.write(toA, false, shared.intoA(fromA), map, 0, 0);
      Products.write(toB, false, shared.intoB(fromA), map, corner, 0);
      Products.write(toA, false, shared.intoA(fromB), map, 0, corner);
      Products.write(toB, false, shared.intoB(fromB), map, corner, corner);
    }
    return shared.addOuterBlocks(a, b, map, toA == null);
  }

  @Override
  public Rise up(@Nullable Matrix ofA, @Nullable Matrix ofB) {
    Matrix outOfA = ofA == null ? null : shared.a().sharedRows(ofA);
    Matrix outOfB = ofB == null ? null : shared.b().sharedRows(ofB);
    Matrix inner = coupling.solve(outOfA, outOfB);
    if (toA == null || toB == null) {
      Matrix mismatch = Objects.requireNonNull(Matrix.sum(outOfA, outOfB));
      return rise(inner, fromA.transposeTimes(mismatch), ofA, fromB.transposeTimes(mismatch), ofB);
    }
    return rise(inner, toA.times(shared.intoA(inner)), ofA, toB.times(shared.intoB(inner)), ofB);
  }

  private Rise rise(
      Matrix inner, Matrix throughA, @Nullable Matrix ofA, Matrix throughB, @Nullable Matrix ofB) {
    return new Rise(
        inner,
        Matrix.stack(throughA.plus(outer(shared.a(), ofA)), throughB.plus(outer(shared.b(), ofB))));
  }

  private static @Nullable Matrix outer(Part part, @Nullable Matrix h) {
    return h == null ? null : part.outerRows(h);
  }

  @Override
  public Halves down(Matrix incoming, @Nullable Matrix risenInner) {
    int corner = shared.a().outerSize();
    Matrix inner =
        fromA
            .times(incoming.rowRange(0, corner))
            .plus(fromB.times(incoming.rowRange(corner, incoming.rows())))
            .plus(risenInner);
    return shared.split(incoming, inner);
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
