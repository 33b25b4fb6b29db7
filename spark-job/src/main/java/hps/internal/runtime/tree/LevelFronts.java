package hps.internal.runtime.tree;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.OpenFaces;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.Tiling;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** The tiled merges of one depth, and the partition of each of their tiles. */
public record LevelFronts(List<Front> fronts) implements Serializable {

  /** Says how to cut the merges of a depth. */
  public interface TilingRule {
    Tiling of(int depth, List<SharedFaces> merges);
  }

  /** For each tiled depth, from the root down. It needs the leaves' faces, and no operator. */
  public static List<Shared<LevelFronts>> plan(JavaSparkContext spark, TreeLayout layout) {
    return of(
        spark, layout, (depth, merges) -> layout.plan().tiling(merges, layout.leaves().maps()));
  }

  /** The same, with tilings that are not the plan's choice. */
  public static List<Shared<LevelFronts>> of(
      JavaSparkContext spark, TreeLayout layout, TilingRule rule) {
    BuildPlan plan = layout.plan();
    MapTraits maps = layout.leaves().maps();
    List<Shared<LevelFronts>> byDepth = new ArrayList<>();
    if (plan.tiledDepth() == 0) {
      return byDepth;
    }
    int size = layout.subtrees() >> plan.tiledDepth();
    JavaRDD<List<FaceId>> faces =
        SparkJobs.indices(spark, 1 << plan.tiledDepth())
            .map(k -> OpenFaces.of(layout.leaves(), k * size, size));
    List<List<FaceId>> boxes = SparkJobs.collectLists(spark, faces, "Laying out tiles");
    for (int depth = plan.tiledDepth() - 1; depth >= 0; depth--) {
      List<SharedFaces> merges = new ArrayList<>();
      List<List<FaceId>> parents = new ArrayList<>();
      for (int k = 0; k < boxes.size(); k += 2) {
        SharedFaces shared = SharedFaces.between(boxes.get(k), boxes.get(k + 1), maps.faceSize());
        merges.add(shared);
        parents.add(shared.outerFaces(boxes.get(k), boxes.get(k + 1)));
      }
      Tiling tiling = rule.of(depth, merges);
      List<Front> fronts = merges.stream().map(shared -> new Front(shared, maps, tiling)).toList();
      byDepth.add(0, new Shared<>(spark, new LevelFronts(fronts)));
      boxes = parents;
    }
    return byDepth;
  }

  public static List<Tiling> tilings(List<Shared<LevelFronts>> byDepth) {
    return byDepth.stream().map(level -> level.get().tiling()).toList();
  }

  public Front of(int box) {
    return fronts.get(box);
  }

  public Tiling tiling() {
    return fronts.get(0).tiling();
  }

  int merges() {
    return fronts.size();
  }

  public int partitions() {
    return merges() * tiling().tiles();
  }

  int partition(int box, int tile) {
    return box * tiling().tiles() + tile;
  }

  public int boxOf(int partition) {
    return partition / tiling().tiles();
  }

  public int tileOf(int partition) {
    return partition % tiling().tiles();
  }
}
