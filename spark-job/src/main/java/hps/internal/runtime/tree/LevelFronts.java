package hps.internal.runtime.tree;

import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.OpenFaces;
import hps.internal.elimination.tile.Front;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.LevelFronts.Tiling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The tiled merges of one depth, and the partition of each of their strips. */
public final class LevelFronts implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How a merge's front is cut. */
  public record Tiling(int innerWidth, int outerWidth, int strips) {}

  private final Front[] fronts;
  private final int[] firstPartition;

  private LevelFronts(List<Front> fronts) {
    this.fronts = fronts.toArray(Front[]::new);
    firstPartition = new int[fronts.size() + 1];
    for (int k = 0; k < fronts.size(); k++) {
      firstPartition[k + 1] = firstPartition[k] + fronts.get(k).strips();
    }
  }

  /** For each tiled depth, from the root down. It needs the leaves' faces, and no operator. */
  public static List<Shared<LevelFronts>> plan(JavaSparkContext spark, TreeLayout layout) {
    return of(spark, layout, null);
  }

  /** The same, with the {@link #tilings} of an earlier plan unless those are null. */
  public static List<Shared<LevelFronts>> of(
      JavaSparkContext spark, TreeLayout layout, @Nullable List<Tiling> stored) {
    BuildPlan plan = layout.plan();
    MapTraits maps = layout.leaves().maps();
    MapKind kind = maps.kind();
    List<Shared<LevelFronts>> byDepth = new ArrayList<>();
    if (plan.tiledDepth() == 0) {
      return byDepth;
    }
    int size = layout.subtrees() >> plan.tiledDepth();
    JavaRDD<List<FaceId>> faces =
        SparkJobs.indices(spark, 1 << plan.tiledDepth())
            .map(k -> OpenFaces.of(layout.leaves(), k * size, size));
    List<List<FaceId>> boxes = SparkJobs.named(spark, "Laying out tiles", faces::collect);
    for (int depth = plan.tiledDepth() - 1; depth >= 0; depth--) {
      List<Front> fronts = new ArrayList<>();
      List<List<FaceId>> parents = new ArrayList<>();
      for (int k = 0; k < boxes.size(); k += 2) {
        SharedFaces shared = SharedFaces.between(boxes.get(k), boxes.get(k + 1), maps.faceSize());
        Tiling own = stored == null ? null : stored.get((1 << depth) - 1 + k / 2);
        int slots = (plan.slots() + (1 << depth) - 1) >> depth;
        fronts.add(
            own == null
                ? Front.of(shared, kind, maps.complex(), slots, plan.taskMemory())
                : new Front(
                    shared, kind, maps.complex(), own.innerWidth, own.outerWidth, own.strips));
        parents.add(shared.outerFaces(boxes.get(k), boxes.get(k + 1)));
      }
      byDepth.add(0, new Shared<>(spark, new LevelFronts(fronts)));
      boxes = parents;
    }
    return byDepth;
  }

  /** Of every merge, by depth and then by box. */
  public static List<Tiling> tilings(List<Shared<LevelFronts>> byDepth) {
    return byDepth.stream()
        .flatMap(level -> Arrays.stream(level.get().fronts))
        .map(front -> new Tiling(front.innerWidth(), front.outerWidth(), front.strips()))
        .toList();
  }

  public Front of(int box) {
    return fronts[box];
  }

  int merges() {
    return fronts.length;
  }

  public int partitions() {
    return firstPartition[fronts.length];
  }

  int steps() {
    return Arrays.stream(fronts).mapToInt(Front::steps).max().orElseThrow();
  }

  int hops() {
    return Arrays.stream(fronts).mapToInt(Front::hops).max().orElseThrow();
  }

  /**
   * A value that one strip holds, keyed for that strip and for those that it serves in this hop.
   */
  <T> Iterator<Tuple2<Integer, T>> passOn(int box, int holder, int hopsLeft, T value) {
    long stride = (long) Math.pow(Front.FAN_OUT, hopsLeft - 1);
    return LongStream.range(0, Front.FAN_OUT)
        .map(k -> holder + k * stride)
        .filter(partition -> partition < firstPartition[box + 1])
        .mapToObj(partition -> new Tuple2<>((int) partition, value))
        .iterator();
  }

  public int partition(int box, int strip) {
    return firstPartition[box] + strip;
  }

  public int boxOf(int partition) {
    int found = Arrays.binarySearch(firstPartition, partition);
    return found >= 0 ? found : -found - 2;
  }

  /** A value, keyed for each strip of a merge. */
  <T> Iterator<Tuple2<Integer, T>> toStrips(int box, T value) {
    return IntStream.range(firstPartition[box], firstPartition[box + 1])
        .mapToObj(partition -> new Tuple2<>(partition, value))
        .iterator();
  }
}
