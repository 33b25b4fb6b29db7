package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.TreeLayout;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where each partition of a tree lies in a store. A depth has a piece of operators for each
 * partition, or if it is tiled one for each partition and step. During the build each partition has
 * a piece of maps too.
 *
 * @param fronts for each tiled depth, from the root down
 * @param strips those of a manifest of format version 1 or 2
 */
record StoreLayout(
    TreeLayout tree,
    List<Shared<LevelFronts>> fronts,
    List<StripCut> strips,
    Shared<StoredPieces> shared)
    implements Serializable {

  StoredPieces pieces() {
    return shared.get();
  }

  LeafCodec codec() {
    return tree.leaves().codec();
  }

  /** The depth of the subtrees. */
  int bottom() {
    return tree.plan().depth();
  }

  int partitions(int depth) {
    return tree.isTiled(depth) ? fronts.get(depth).get().partitions() : 1 << depth;
  }

  /** For a depth that is not tiled. */
  String operators(int depth, int partition) {
    return (depth == bottom() ? "subtree" : "merge-" + depth) + "-" + partition + ".bin";
  }

  /** All the pieces of a partition's operators. */
  List<String> pieces(int depth, int partition) {
    return tree.isTiled(depth)
        ? IntStream.range(0, fronts.get(depth).get().tiling().steps())
            .filter(step -> hasFactors(depth, partition, step))
            .mapToObj(step -> factors(depth, partition, step))
            .toList()
        : List.of(operators(depth, partition));
  }

  boolean hasFactors(int depth, int partition, int step) {
    LevelFronts level = fronts.get(depth).get();
    int tile = level.tileOf(partition);
    return StepFactors.areKept(level.of(0), tile, step);
  }

  static String factors(int depth, int partition, int step) {
    return "step-" + depth + "-" + partition + "-" + step + ".bin";
  }

  /**
   * Whether a piece holds a depth's tiled merges in the form of version 3, which is no longer read.
   */
  static boolean isOutdated(String name, int depth) {
    return name.equals("pivots-" + depth + ".bin") || name.startsWith("factors-" + depth + "-");
  }

  /** The number of each merge's first strip, and then the number of strips. */
  List<Integer> firstStrips(int depth) {
    List<Integer> first = new ArrayList<>(List.of(0));
    if (tree.isTiled(depth)) {
      StripCut.atDepth(strips, depth)
          .forEach(cut -> first.add(first.get(first.size() - 1) + cut.strips()));
    }
    return first;
  }

  /** The names of a depth's strips if any is among the listed pieces, and otherwise none. */
  List<String> stripsAmong(int depth, Set<String> listed) {
    List<String> names =
        IntStream.range(0, Collections.max(firstStrips(depth)))
            .mapToObj(k -> strip(depth, k))
            .toList();
    return names.stream().anyMatch(listed::contains) ? names : List.of();
  }

  static String strip(int depth, int index) {
    return "strip-" + depth + "-" + index + ".bin";
  }

  static String maps(int depth) {
    return StoredPieces.SCRATCH + "/maps-" + depth;
  }

  String map(int depth, int partition) {
    return maps(depth) + (tree.isTiled(depth) ? "/blocks-" : "/") + partition + ".bin";
  }
}
