package hps.internal.elimination.plan;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.hodlr.RankModel;
import hps.internal.elimination.merge.Merger;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of a {@link hps.internal.elimination.merge.CompressedMerge} with n shared and e outer
 * rows, from predicted ranks. They count entries of full precision, and the flops of real
 * arithmetic.
 */
record CompressedMergeCosts(Merger merger, RankModel ranks) {
  /** The ranks of a map's and of an interface's blocks, as shares of the predicted one. */
  private static final double IN_MAPS = 0.6;

  private static final double IN_FACTORS = 0.3;

  /** The columns of a product need from all the tolerance's bits down to none. */
  private static final double PRODUCT_BITS = 0.52;

  /** Sampling and copying make a flop take this much longer than in a dense merge. */
  private static final double SLOWNESS = 2.5;

  /** Null without compression. */
  static @Nullable CompressedMergeCosts of(MapTraits maps) {
    Merger merger = Merger.of(maps);
    RankModel ranks = merger.ranks();
    return ranks == null ? null : new CompressedMergeCosts(merger, ranks);
  }

  boolean isOfLowRank(double n, double e) {
    return merger.isOfLowRank(n, e) || ranks.splitsMap(n + e / 2);
  }

  double operatorEntries(double n, double e) {
    double blocks = merger.symmetric() ? 1 : 2;
    if (!isOfLowRank(n, e)) {
      return (n * n + blocks * n * e) * packedShare(n);
    }
    double waves = Math.min(n, ranks.modesPerRow() * n);
    double columns = waves + PRODUCT_BITS * (rank(n, e) - waves);
    return factorEntries(n) + blocks * (n + e) * Math.max(0, columns) * bits() / Double.SIZE;
  }

  double mapEntries(double e) {
    return ranks.splitsMap(e) ? 2 * mapEntries(e / 2) + 2 * e * rankIn(IN_MAPS, e / 2) : e * e;
  }

  /** What a merge of low rank holds beside the maps that it takes in. */
  double workingEntries(double n, double e) {
    return 1.5 * mapEntries(e) + 3 * factorEntries(n) + 8 * (n + e) * rank(n, e);
  }

  /** Of a merge of low rank, as the dense flops that take as long. */
  double flops(double n, double e) {
    double crossing = ranks.splitsMap(n + e / 2) ? mapEntries(n + e / 2) : 2 * n * e;
    return SLOWNESS * rank(n, e) * (2 * mapEntries(e) + 4 * crossing + 8 * factorEntries(n));
  }

  private double rank(double n, double e) {
    return Math.min(Math.min(n, e), ranks.predicted(n));
  }

  private double rankIn(double share, double rows) {
    return share * ranks.predicted(rows) + (1 - share) * ranks.modesPerRow() * rows;
  }

  private double factorEntries(double n) {
    double rank = rankIn(IN_FACTORS, n / 2);
    return ranks.splitsFactors(n)
        ? 2 * factorEntries(n / 2) + 2 * n * rank + 4 * rank * rank
        : n * n * packedShare(n);
  }

  /** The larger a block, the smaller most of its entries are beside its largest. */
  private double packedShare(double n) {
    return (bits() + Math.max(-4, 7 - 2.5 * Math.log(Math.max(1, n)))) / Double.SIZE;
  }

  private double bits() {
    return -Math.log(ranks.tolerance()) / Math.log(2);
  }
}
