package hps.internal.elimination.merge;

import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.hodlr.RankModel;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Merges boxes, each pair in the form that costs least.
 *
 * @param ranks null if nothing is compressed
 */
public record Merger(MapKind kind, boolean symmetric, @Nullable RankModel ranks) {
  /** A map's diagonal varies by less than this if the coefficients are smooth. */
  private static final double USUAL_CONTRAST = 8;

  public static Merger of(MapTraits maps) {
    RankModel ranks =
        maps.compression() > 0 ? new RankModel(maps.compression(), maps.modesPerRow(), 1) : null;
    return new Merger(maps.kind(), maps.symmetric(), ranks);
  }

  public MergeFactors merge(SharedFaces shared, Hodlr a, Hodlr b) {
    if (ranks == null) {
      return Merge.of(shared, a.dense(), b.dense(), kind, symmetric);
    }
    boolean split = a instanceof Hodlr.Split || b instanceof Hodlr.Split;
    return split || isOfLowRank(shared.sharedSize(), shared.outerSize())
        ? CompressedMerge.of(shared, a, b, suited(ranks, a, b), symmetric)
        : CompressedMerge.ofFullRank(shared, a.dense(), b.dense(), symmetric);
  }

  /** Whether a merge of dense maps, with this many shared and outer rows, is of low rank. */
  public boolean isOfLowRank(double sharedRows, double outerRows) {
    return ranks != null && (ranks.favoursLowRank(sharedRows) || ranks.splitsMap(outerRows));
  }

  public Hodlr mergedMap(MergeFactors merge, Hodlr a, Hodlr b) {
    return ranks != null && merge instanceof CompressedMerge compressed
        ? compressed.mergedMap(a, b, suited(ranks, a, b))
        : new Hodlr.Dense(((Merge) merge).mergedMap(a.dense(), b.dense()));
  }

  /**
   * The merge with only the digits that the passes need. The merged map must be formed first: it
   * would take the rounding for rank.
   */
  public MergeFactors packed(MergeFactors merge, Hodlr a, Hodlr b) {
    return ranks != null && merge instanceof CompressedMerge compressed
        ? compressed.packed(suited(ranks, a, b).tolerance())
        : merge;
  }

  /** Where the coefficients differ widely, the weakest rows must keep their digits too. */
  private static RankModel suited(RankModel ranks, Hodlr a, Hodlr b) {
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    a.visitDiagonal(sizes);
    b.visitDiagonal(sizes);
    return ranks.tightened(sizes.getMax() / sizes.getMin() / USUAL_CONTRAST);
  }
}
