package hps.internal.elimination.merge;

import hps.internal.elimination.hodlr.BlockSum;
import hps.internal.elimination.hodlr.CompressedBlock;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.hodlr.HodlrInverse;
import hps.internal.elimination.hodlr.LowRank;
import hps.internal.elimination.hodlr.LowRankUpdate;
import hps.internal.elimination.hodlr.RandomSketch;
import hps.internal.elimination.hodlr.RankModel;
import hps.internal.elimination.hodlr.Submatrix;
import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces.BoxFaces;
import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixProducts;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Merge} of DtN maps to a tolerance, after Gillman and Martinsson (arXiv:1307.2665). The
 * shared faces touch the outer ones only at their ends, so the blocks between them have low rank.
 *
 * @param coupling of -(T33a + T33b)
 * @param inward S, from the outer faces' data to the shared faces'
 * @param outward [T13; T23]; null if the maps are symmetric, when the transpose of S does its work
 */
public record CompressedMerge(
    SharedFaces shared,
    HodlrInverse coupling,
    double condition,
    CompressedBlock inward,
    @Nullable CompressedBlock outward)
    implements MergeFactors {

  static CompressedMerge of(
      SharedFaces shared, Hodlr a, Hodlr b, RankModel ranks, boolean symmetric) {
    double[] rowSizes = new double[shared.sharedSize()];
    HodlrInverse coupling =
        HodlrInverse.ofNegatedSum(
            onShared(shared.a(), a), onShared(shared.b(), b), ranks, rowSizes);
    LowRank fluxes = RandomSketch.compress(outerToShared(shared, a, b), ranks, 1);
    return new CompressedMerge(
        shared,
        coupling,
        Lu.condition(coupling::solve, rowSizes),
        new LowRank(coupling.solve(fluxes.left()), fluxes.right()),
        symmetric ? null : RandomSketch.compress(sharedToOuter(shared, a, b), ranks, 1));
  }

  /** Of dense maps, with too few shared faces for ranks to be low. */
  static CompressedMerge ofFullRank(
      SharedFaces shared, Matrix mapA, Matrix mapB, boolean symmetric) {
    BoxFaces a = shared.a();
    BoxFaces b = shared.b();
    double[] rowSizes = new double[shared.sharedSize()];
    HodlrInverse coupling =
        HodlrInverse.ofNegatedSum(a.sharedToShared(mapA), b.sharedToShared(mapB), rowSizes);
    return new CompressedMerge(
        shared,
        coupling,
        Lu.condition(coupling::solve, rowSizes),
        new CompressedBlock.Full(
            coupling.solve(Matrix.beside(a.outerToShared(mapA), b.outerToShared(mapB)))),
        symmetric
            ? null
            : new CompressedBlock.Full(Matrix.stack(a.sharedToOuter(mapA), b.sharedToOuter(mapB))));
  }

  /** T = diag(T11, T22) + [T13; T23] S. The merge must not have been packed. */
  Hodlr mergedMap(Hodlr a, Hodlr b, RankModel ranks) {
    if (!(inward instanceof LowRank s)) {
      return new Hodlr.Dense(denseMap(a.dense(), b.dense()));
    }
    Matrix left =
        outward == null ? sharedToOuter(shared, a, b).times(s.left()) : outward.times(s.left());
    return new LowRankUpdate(ranks, outward == null)
        .ofPair(onOuter(shared.a(), a), onOuter(shared.b(), b), new LowRank(left, s.right()));
  }

  private Matrix denseMap(Matrix a, Matrix b) {
    Matrix s = inward.dense();
    Matrix map = Matrix.zeros(s.cols(), s.cols(), s.complex());
    if (outward == null) {
      Matrix fluxes = Matrix.beside(shared.a().outerToShared(a), shared.b().outerToShared(b));
      MatrixProducts.writeLower(fluxes, s, map, 0);
    } else {
      MatrixProducts.write(outward.dense(), false, s, map, 0, 0);
    }
    return shared.addOuterBlocks(a, b, map, outward == null);
  }

  CompressedMerge packed(double tolerance) {
    return new CompressedMerge(
        shared,
        coupling.packed(tolerance),
        condition,
        inward.packed(tolerance),
        outward == null ? null : outward.packed(tolerance));
  }

  private static Submatrix onShared(BoxFaces part, Hodlr map) {
    return new Submatrix(map, part.faceSize(), part.shared());
  }

  private static Submatrix onOuter(BoxFaces part, Hodlr map) {
    return new Submatrix(map, part.faceSize(), part.outer());
  }

  private static BlockSum outerToShared(SharedFaces shared, Hodlr mapA, Hodlr mapB) {
    BoxFaces a = shared.a();
    BoxFaces b = shared.b();
    return new BlockSum(a.faceSize(), a.shared().length, a.outer().length + b.outer().length)
        .add(mapA, a.shared(), a.outer(), 0, 0)
        .add(mapB, b.shared(), b.outer(), 0, a.outer().length);
  }

  private static BlockSum sharedToOuter(SharedFaces shared, Hodlr mapA, Hodlr mapB) {
    BoxFaces a = shared.a();
    BoxFaces b = shared.b();
    return new BlockSum(a.faceSize(), a.outer().length + b.outer().length, a.shared().length)
        .add(mapA, a.outer(), a.shared(), 0, 0)
        .add(mapB, b.outer(), b.shared(), a.outer().length, 0);
  }

  @Override
  public ParticularSolution up(@Nullable Matrix ofA, @Nullable Matrix ofB) {
    Matrix mismatch =
        Objects.requireNonNull(
            Matrix.sum(
                ofA == null ? null : shared.a().sharedRows(ofA),
                ofB == null ? null : shared.b().sharedRows(ofB)));
    Matrix inner = coupling.solve(mismatch);
    Matrix outgoing = outward == null ? inward.transposeTimes(mismatch) : outward.times(inner);
    if (ofA != null) {
      outgoing.add(0, 0, shared.a().outerRows(ofA));
    }
    if (ofB != null) {
      outgoing.add(shared.a().outerSize(), 0, shared.b().outerRows(ofB));
    }
    return new ParticularSolution(inner, outgoing);
  }

  @Override
  public Halves down(Matrix incoming, @Nullable Matrix risenInner) {
    return shared.split(incoming, inward.times(incoming).plus(risenInner));
  }

  @Override
  public MergePasses transposed() {
    return outward == null
        ? this
        : new TransposedMerge(
            shared,
            false,
            coupling::solveTransposed,
            inward::transposeTimes,
            outward::transposeTimes);
  }

  @Override
  public long bytes() {
    return coupling.bytes() + inward.bytes() + (outward == null ? 0 : outward.bytes());
  }
}
