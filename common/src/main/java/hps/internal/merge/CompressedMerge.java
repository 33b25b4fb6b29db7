package hps.internal.merge;

import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import hps.internal.dense.Products;
import hps.internal.hodlr.Block;
import hps.internal.hodlr.BlockSum;
import hps.internal.hodlr.Hodlr;
import hps.internal.hodlr.Inverse;
import hps.internal.hodlr.LowRank;
import hps.internal.hodlr.Ranks;
import hps.internal.hodlr.Restriction;
import hps.internal.hodlr.Sketch;
import hps.internal.hodlr.Update;
import hps.internal.merge.Interface.Halves;
import hps.internal.merge.Interface.Part;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Merge} of DtN maps to a tolerance, after Gillman and Martinsson (arXiv:1307.2665). The
 * shared edges touch the outer ones only at their ends, so the blocks between them have low rank.
 *
 * @param coupling of -(T33a + T33b)
 * @param inward S, from the outer edges' data to the shared edges'
 * @param outward [T13; T23]; null if the maps are symmetric, when the transpose of S does its work
 */
public record CompressedMerge(
    Interface shared, Inverse coupling, double condition, Block inward, @Nullable Block outward)
    implements Join {

  static CompressedMerge of(Interface shared, Hodlr a, Hodlr b, Ranks ranks, boolean symmetric) {
    double[] rowSizes = new double[shared.sharedSize()];
    Inverse coupling =
        Inverse.ofNegatedSum(onShared(shared.a(), a), onShared(shared.b(), b), ranks, rowSizes);
    LowRank fluxes = Sketch.compress(outerToShared(shared, a, b), ranks, 1);
    return new CompressedMerge(
        shared,
        coupling,
        Lu.condition(coupling::solve, rowSizes),
        new LowRank(coupling.solve(fluxes.left()), fluxes.right()),
        symmetric ? null : Sketch.compress(sharedToOuter(shared, a, b), ranks, 1));
  }

  /** Of dense maps, with too few shared edges for ranks to be low. */
  static CompressedMerge ofFullRank(Interface shared, Matrix mapA, Matrix mapB, boolean symmetric) {
    Part a = shared.a();
    Part b = shared.b();
    double[] rowSizes = new double[shared.sharedSize()];
    Inverse coupling =
        Inverse.ofNegatedSum(a.sharedToShared(mapA), b.sharedToShared(mapB), rowSizes);
    return new CompressedMerge(
        shared,
        coupling,
        Lu.condition(coupling::solve, rowSizes),
        new Block.Full(coupling.solve(Matrix.beside(a.outerToShared(mapA), b.outerToShared(mapB)))),
        symmetric
            ? null
            : new Block.Full(Matrix.stack(a.sharedToOuter(mapA), b.sharedToOuter(mapB))));
  }

  /** T = diag(T11, T22) + [T13; T23] S. The merge must not have been packed. */
  Hodlr mergedMap(Hodlr a, Hodlr b, Ranks ranks) {
    if (!(inward instanceof LowRank s)) {
      return new Hodlr.Dense(denseMap(a.dense(), b.dense()));
    }
    Matrix left =
        outward == null ? sharedToOuter(shared, a, b).times(s.left()) : outward.times(s.left());
    return new Update(ranks, outward == null)
        .ofPair(onOuter(shared.a(), a), onOuter(shared.b(), b), new LowRank(left, s.right()));
  }

  private Matrix denseMap(Matrix a, Matrix b) {
    Matrix s = inward.dense();
    Matrix map = Matrix.zeros(s.cols(), s.cols(), s.complex());
    if (outward == null) {
      Matrix fluxes = Matrix.beside(shared.a().outerToShared(a), shared.b().outerToShared(b));
      Products.writeLower(fluxes, s, map, 0);
    } else {
      Products.write(outward.dense(), false, s, map, 0, 0);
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

  private static Restriction onShared(Part part, Hodlr map) {
    return new Restriction(map, part.order(), part.shared());
  }

  private static Restriction onOuter(Part part, Hodlr map) {
    return new Restriction(map, part.order(), part.outer());
  }

  private static BlockSum outerToShared(Interface shared, Hodlr mapA, Hodlr mapB) {
    Part a = shared.a();
    Part b = shared.b();
    return new BlockSum(a.order(), a.shared().length, a.outer().length + b.outer().length)
        .add(mapA, a.shared(), a.outer(), 0, 0)
        .add(mapB, b.shared(), b.outer(), 0, a.outer().length);
  }

  private static BlockSum sharedToOuter(Interface shared, Hodlr mapA, Hodlr mapB) {
    Part a = shared.a();
    Part b = shared.b();
    return new BlockSum(a.order(), a.outer().length + b.outer().length, a.shared().length)
        .add(mapA, a.outer(), a.shared(), 0, 0)
        .add(mapB, b.outer(), b.shared(), a.outer().length, 0);
  }

  @Override
  public Merge.Rise up(@Nullable Matrix ofA, @Nullable Matrix ofB) {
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
    return new Merge.Rise(inner, outgoing);
  }

  @Override
  public Halves down(Matrix incoming, @Nullable Matrix risenInner) {
    return shared.split(incoming, inward.times(incoming).plus(risenInner));
  }

  @Override
  public long bytes() {
    return coupling.bytes() + inward.bytes() + (outward == null ? 0 : outward.bytes());
  }
}
