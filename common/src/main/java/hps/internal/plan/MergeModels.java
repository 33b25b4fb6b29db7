package hps.internal.plan;

import hps.internal.leaf.Discretization;
import hps.internal.leaf.MapKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cost of a merge in one task, as {@link hps.internal.merge.Merge} does it. */
final class MergeModels {
  /** The columns that a product sends to BLAS at a time. */
  private static final double PANEL = 768;

  private record Pair(BoxModel a, BoxModel b, int axis, int sharedEdges) {}

  private final double q;
  private final boolean impedance;
  private final boolean symmetric;
  private final @Nullable CompressedModels compressed;
  private final Map<Pair, BoxModel> alike = new HashMap<>();

  MergeModels(Discretization discretization) {
    q = discretization.order();
    impedance = discretization.kind() == MapKind.ITI;
    symmetric = discretization.isSymmetric();
    compressed = CompressedModels.of(discretization);
  }

  /** Tiles hold dense maps, so they would only swell hierarchical ones. */
  boolean gainsFromTiles(BoxModel box) {
    return compressed == null
        || box.halves.stream().noneMatch(half -> compressed.ranks().splitsMap(q * half.openEdges));
  }

  BoxModel of(BoxModel a, BoxModel b, int axis, int sharedEdges) {
    return a.alike && b.alike
        ? alike.computeIfAbsent(new Pair(a, b, axis, sharedEdges), p -> merged(a, b, sharedEdges))
        : merged(a, b, sharedEdges);
  }

  private BoxModel merged(BoxModel a, BoxModel b, int sharedEdges) {
    int openEdges = a.openEdges + b.openEdges - 2 * sharedEdges;
    boolean complex = a.complex || b.complex;
    long leaves = a.leaves + b.leaves;
    double entry = complex ? 16 : 8;
    double n = q * sharedEdges;
    double e = q * openEdges;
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
    return new BoxModel(
        leaves,
        openEdges,
        sharedEdges,
        complex,
        a.alike && b.alike,
        List.of(a, b),
        new BoxModel.Own(
            entry * entries,
            entry * map,
            a.own.mapBytes() + b.own.mapBytes() + entry * made,
            entry * staged,
            flops,
            flops / Speeds.MERGE_FLOPS_PER_SECOND
                + Speeds.COPY_SECONDS * (double) leaves * Math.pow(q / Speeds.ORDER, 2) * entry / 8,
            false));
  }
}
