package hps.internal.hodlr;

import hps.internal.dense.Blocks;
import hps.internal.dense.Matrix;
import hps.internal.dense.Products;

/**
 * Adds a product of low rank to restrictions of hierarchical matrices, whose edges must ascend. The
 * result keeps their splits, so a box's map is split as the box itself was.
 *
 * @param symmetric whether the result is, so that only its upper blocks need be compressed
 */
public record Update(Ranks ranks, boolean symmetric) {

  /** diag(a, b) + change. */
  public Hodlr ofPair(Restriction a, Restriction b, LowRank change) {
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

  private Hodlr of(Restriction part, LowRank change) {
    int size = part.size();
    if (size == 0 || !(part.matrix() instanceof Hodlr.Split split)) {
      return dense(change, part);
    }
    Restriction a = part.half(split.first(), 0);
    Restriction b = part.half(split.second(), split.first().size() / part.order());
    int cut = a.size();
    if (cut == 0 || cut == size) {
      return of(cut == 0 ? b : a, change);
    }
    if (!ranks.splitsMap(size)) {
      return dense(change, part);
    }
    Restriction top = part.range(0, a.edges().length);
    Restriction bottom = part.range(a.edges().length, part.edges().length);
    LowRank upper = sum(top.against(bottom), change.block(0, cut, cut, size));
    return new Hodlr.Split(
        of(a, change.block(0, cut, 0, cut)),
        upper,
        symmetric ? upper.transposed() : sum(bottom.against(top), change.block(cut, size, 0, cut)),
        of(b, change.block(cut, size, cut, size)));
  }

  private LowRank sum(BlockSum block, LowRank change) {
    return Sketch.compress(block.add(change), ranks, 0.8);
  }

  private static Hodlr dense(LowRank change, Restriction... diagonal) {
    int size = change.left().rows();
    Matrix sum = Matrix.zeros(size, size, change.left().complex() || change.right().complex());
    Products.write(change.left(), false, change.right(), sum, 0, 0);
    int corner = 0;
    for (Restriction part : diagonal) {
      if (part.matrix() instanceof Hodlr.Dense whole) {
        sum = sum.widened(whole.dense().complex());
        Blocks.addGathered(whole.dense(), part.order(), part.edges(), sum, corner, false);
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
