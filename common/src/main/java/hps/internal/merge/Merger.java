package hps.internal.merge;

import hps.internal.hodlr.Hodlr;
import hps.internal.hodlr.Ranks;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import hps.internal.model.Rectangle;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Merges boxes, each pair in the form that costs least.
 *
 * @param ranks null if nothing is compressed
 */
public record Merger(int order, MapKind kind, boolean symmetric, @Nullable Ranks ranks) {
  /** A map's diagonal varies by less than this if the coefficients are smooth. */
  private static final double USUAL_CONTRAST = 8;

  public static Merger of(Discretization d) {
    return new Merger(
        d.order(),
        d.kind(),
        d.isSymmetric(),
        d.isCompressed() ? new Ranks(d.compression(), modesPerRow(d), 1) : null);
  }

  /** The half wavelengths along a typical leaf's side, for each of its nodes. */
  private static double modesPerRow(Discretization d) {
    Rectangle bounds = d.operator().domain().bounds();
    double phases =
        d.scales().mostPhaseS() * bounds.length(0) * d.scales().mostPhaseT() * bounds.length(1);
    return Math.sqrt(phases / (double) d.unknowns()) / Math.PI;
  }

  public Join merge(Box a, Box b) {
    return merge(Interface.between(a.edges(), b.edges(), order), a.operator(), b.operator());
  }

  /** The merged box, from what {@link #merge(Box, Box)} took and gave. */
  public Box merged(Join merge, Box a, Box b) {
    return new Box(
        merge.shared().outerEdges(a.edges(), b.edges()),
        mergedMap(merge, a.operator(), b.operator()));
  }

  public Join merge(Interface shared, Hodlr a, Hodlr b) {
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

  public Hodlr mergedMap(Join merge, Hodlr a, Hodlr b) {
    return ranks != null && merge instanceof CompressedMerge compressed
        ? compressed.mergedMap(a, b, suited(ranks, a, b))
        : new Hodlr.Dense(((Merge) merge).mergedMap(a.dense(), b.dense()));
  }

  /**
   * The merge with only the digits that the passes need. The merged map must be formed first: it
   * would take the rounding for rank.
   */
  public Join packed(Join merge, Hodlr a, Hodlr b) {
    return ranks != null && merge instanceof CompressedMerge compressed
        ? compressed.packed(suited(ranks, a, b).tolerance())
        : merge;
  }

  /** Where the coefficients differ widely, the weakest rows must keep their digits too. */
  private static Ranks suited(Ranks ranks, Hodlr a, Hodlr b) {
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    a.visitDiagonal(sizes);
    b.visitDiagonal(sizes);
    return ranks.tightened(sizes.getMax() / sizes.getMin() / USUAL_CONTRAST);
  }
}
