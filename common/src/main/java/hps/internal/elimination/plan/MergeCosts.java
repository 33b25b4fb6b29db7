package hps.internal.elimination.plan;

import hps.internal.elimination.contract.BoxModel;
import hps.internal.elimination.contract.BoxModel.StepCost;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.contract.TreeModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cost of a merge in one task, as {@link hps.internal.elimination.merge.Merge} does it. */
public final class MergeCosts implements TreeModel.MergeModel {
  /** The columns that a product sends to BLAS at a time. */
  private static final double PANEL = 768;

  /** With a smaller interface, nearly every block of the front touches it, and has a high rank. */
  private static final double FEWEST_ROWS_FOR_BLOCKS = 1500;

  private record Pair(BoxModel a, BoxModel b, int wayOfCutting, int sharedFaces) {}

  private final double faceSize;
  private final boolean impedance;
  private final boolean symmetric;
  private final @Nullable CompressedMergeCosts compressed;
  private final Map<Pair, BoxModel> alike = new HashMap<>();

  public MergeCosts(MapTraits maps) {
    faceSize = maps.faceSize();
    impedance = maps.kind() == MapKind.ITI;
    symmetric = maps.symmetric();
    compressed = CompressedMergeCosts.of(maps);
  }

  /** Tiles hold dense maps, so they would only swell hierarchical ones. */
  boolean gainsFromTiles(BoxModel box) {
    return compressed == null
        || box.halves.stream()
            .noneMatch(half -> compressed.ranks().splitsMap(faceSize * half.openFaces));
  }

  /** Whether a merge is compressed better in the blocks of a tiled front than as a whole. */
  boolean gainsFromBlocks(BoxModel box) {
    double n = faceSize * box.sharedFaces;
    return compressed != null
        && n >= FEWEST_ROWS_FOR_BLOCKS
        && !compressed.isOfLowRank(n, faceSize * box.openFaces);
  }

  @Override
  public BoxModel merged(BoxModel a, BoxModel b, int wayOfCutting, int sharedFaces) {
    return a.alike && b.alike
        ? alike.computeIfAbsent(
            new Pair(a, b, wayOfCutting, sharedFaces), p -> merged(a, b, sharedFaces))
        : merged(a, b, sharedFaces);
  }

  private BoxModel merged(BoxModel a, BoxModel b, int sharedFaces) {
    int openFaces = a.openFaces + b.openFaces - 2 * sharedFaces;
    boolean complex = a.complex || b.complex;
    long leaves = a.leaves + b.leaves;
    double entry = complex ? 16 : 8;
    double n = faceSize * sharedFaces;
    double e = faceSize * openFaces;
    double entries = impedance ? 3 * n * (n + e) : n * n + (symmetric ? 1 : 2) * n * e;
    double realFlops =
        impedance
            ? 8 * n * n * n / 3 + 5 * n * n * e + 2 * n * e * e
            : 2 * n * n * n / 3 + 2 * n * n * e + (symmetric ? 1.1 : 2) * n * e * e;
    // First the interface's blocks and their LU are live; then the operators, T and cuts of maps.
    double made =
        Math.max(
            (impedance ? 4 : 2) * n * n, entries + e * e + (symmetric || impedance ? n * e : 0));
    double width = Math.min(PANEL, Math.max(n, e));
    double map = e * e;
    double staged = Math.max(n * n, n * e / 2) + width * (n + e / 2);
    if (compressed != null) {
      entries = compressed.operatorEntries(n, e);
      if (compressed.isOfLowRank(n, e)) {
        realFlops = compressed.flops(n, e);
        map = compressed.mapEntries(e);
        made = compressed.workingEntries(n, e);
        staged = Math.min(staged, made);
      }
    }
    double flops = realFlops * (complex ? 4 : 1);
    double copying = MachineSpeeds.COPY_SECONDS * (double) leaves * faceSize * faceSize * entry / 8;
    double seconds = flops / MachineSpeeds.MERGE_FLOPS_PER_SECOND + copying;
    double peak = a.own.mapBytes() + b.own.mapBytes() + entry * made;
    var own =
        new StepCost(entry * entries, entry * map, peak, entry * staged, flops, seconds, false);
    return new BoxModel(
        leaves, openFaces, sharedFaces, complex, a.alike && b.alike, List.of(a, b), own);
  }
}
