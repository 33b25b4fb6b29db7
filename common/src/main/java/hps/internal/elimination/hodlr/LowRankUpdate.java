package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.MatrixProducts;

/**
 * Adds a product of low rank to restrictions of hierarchical matrices, whose faces must ascend. The
 * result keeps their splits, so a box's map is split as the box itself was.
 *
 * @param symmetric whether the result is, so that only its upper blocks need be compressed
 */
public record LowRankUpdate(RankModel ranks, boolean symmetric) {

  /** diag(a, b) + change. */
  public Hodlr ofPair(Submatrix a, Submatrix b, LowRank change) {
    int cut = a.size();
    int size = cut + b.size();
    if (cut == 0 || cut == size) {
      return of(cut == 0 ? b : a, change);
    }
    if (!ranks.splitsMap(size)) {
      return dense(change, a, b);
    }
    return new Hodlr.Split(
        of(a, change.block(0, cut, 0, cut)),
        change.block(0, cut, cut, size),
        change.block(cut, size, 0, cut),
        of(b, change.block(cut, size, cut, size)));
  }

  private Hodlr of(Submatrix part, LowRank change) {
    int size = part.size();
    if (size == 0 || !(part.matrix() instanceof Hodlr.Split split)) {
      return dense(change, part);
    }
    Submatrix a = part.half(split.first(), 0);
    Submatrix b = part.half(split.second(), split.first().size() / part.faceSize());
    int cut = a.size();
    if (cut == 0 || cut == size) {
      return of(cut == 0 ? b : a, change);
    }
    if (!ranks.splitsMap(size)) {
      return dense(change, part);
    }
    Submatrix top = part.range(0, a.faces().length);
    Submatrix bottom = part.range(a.faces().length, part.faces().length);
    LowRank upper = sum(top.against(bottom), change.block(0, cut, cut, size));
    return new Hodlr.Split(
        of(a, change.block(0, cut, 0, cut)),
        upper,
        symmetric ? upper.transposed() : sum(bottom.against(top), change.block(cut, size, 0, cut)),
        of(b, change.block(cut, size, cut, size)));
  }

  private LowRank sum(BlockSum block, LowRank change) {
    return RandomSketch.compress(block.add(change), ranks, 0.8);
  }

  private static Hodlr dense(LowRank change, Submatrix... diagonal) {
    int size = change.left().rows();
    Matrix sum = Matrix.zeros(size, size, change.left().complex() || change.right().complex());
    MatrixProducts.write(change.left(), false, change.right(), sum, 0, 0);
    int corner = 0;
    for (Submatrix part : diagonal) {
      if (part.matrix() instanceof Hodlr.Dense whole) {
        sum = sum.widened(whole.dense().complex());
        MatrixBlocks.addGathered(whole.dense(), part.faceSize(), part.faces(), sum, corner, false);
      } else {
        Matrix entries = part.against(part).dense();
        sum = sum.widened(entries.complex());
        sum.add(corner, corner, entries);
      }
      corner += part.size();
    }
    return new Hodlr.Dense(sum);
  }
}
