package hps.internal.runtime.tree;

import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FactoredStrip;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.FrontStrip;
import hps.internal.elimination.tile.FrontStrip.Pivot;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.TiledLevel.OfStrip;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** Builds a depth's tiled merges, all in step, with one shuffle of pivot panels for each step. */
@SuppressWarnings("serial")
public final class TiledElimination {
  /** After this many steps the strips pass through a shuffle, which cuts a task's lineage. */
  private static final int STEPS_PER_LINEAGE = 16;

  private TiledElimination() {}

  /** Cuts up the maps of boxes that were built whole, for the strips of their parents. */
  public static JavaRDD<ContributionBlock> ofBoxes(
      JavaRDD<NumberedBox> boxes, Shared<LevelFronts> parents) {
    return deal(
        boxes,
        parents,
        half -> {
          Front parent = parents.get().of(half.index() / 2);
          return new Tuple2<>(
              half.index() / 2,
              ContributionBlock.cut(parent, half.index() % 2, 0, half.box().map()));
        });
  }

  /** The same for boxes that were built on tiles. */
  static JavaRDD<ContributionBlock> ofStrips(
      JavaRDD<OfStrip<FrontStrip>> strips,
      Shared<LevelFronts> fronts,
      Shared<LevelFronts> parents) {
    return deal(
        strips,
        parents,
        own -> new Tuple2<>(own.box() / 2, mergedMap(own, fronts.get(), parents.get())));
  }

  /** An eliminated strip's columns of its box's map, cut up for the parent. */
  public static Iterator<ContributionBlock> mergedMap(
      OfStrip<FrontStrip> own, LevelFronts fronts, LevelFronts parents) {
    return own.value().mergedMap(fronts.of(own.box()), parents.of(own.box() / 2), own.box() % 2);
  }

  /** Sends to their strips' partitions the blocks that each element gives for some merge. */
  public static <T> JavaRDD<ContributionBlock> deal(
      JavaRDD<T> elements,
      Shared<LevelFronts> fronts,
      Function<T, Tuple2<Integer, Iterator<ContributionBlock>>> blocks) {
    return SparkJobs.route(
        elements
            .map(blocks)
            .flatMapToPair(
                merge -> {
                  LevelFronts level = fronts.get();
                  Front front = level.of(merge._1());
                  return SparkJobs.lazily(
                      merge._2(),
                      block ->
                          new Tuple2<>(
                              level.partition(merge._1(), front.stripOf(block.panel())), block));
                }),
        fronts.get().partitions(),
        "Cutting maps into tiles");
  }

  /** The strips before the first step, computed and cached. */
  private static JavaRDD<OfStrip<FrontStrip>> assemble(
      JavaSparkContext spark,
      JavaRDD<ContributionBlock> blocks,
      Shared<LevelFronts> fronts,
      String name) {
    JavaRDD<OfStrip<FrontStrip>> strips =
        blocks.mapPartitionsWithIndex(
            (partition, arriving) -> {
              int box = fronts.get().boxOf(partition);
              int strip = partition - fronts.get().partition(box, 0);
              return SparkJobs.one(
                  new OfStrip<>(
                      box, strip, FrontStrip.assemble(fronts.get().of(box), strip, arriving)));
            },
            false);
    return computed(spark, strips, name);
  }

  /**
   * The strips after the last step, computed and cached; earlier ones are released.
   *
   * @param spared shuffles that must outlast the elimination
   */
  static JavaRDD<OfStrip<FrontStrip>> eliminate(
      JavaSparkContext spark,
      JavaRDD<ContributionBlock> blocks,
      List<JavaRDD<?>> spared,
      Shared<LevelFronts> fronts,
      String name) {
    JavaRDD<OfStrip<FrontStrip>> strips = assemble(spark, blocks, fronts, name);
    int steps = fronts.get().steps();
    try {
      for (int step = 0; step < steps; step++) {
        List<JavaRDD<Pivot>> hops = pivots(strips, fronts, step);
        JavaRDD<OfStrip<FrontStrip>> next = step(strips, hops.get(hops.size() - 1), fronts);
        if ((step + 1) % STEPS_PER_LINEAGE == 0) {
          var keyed = next.mapToPair(own -> new Tuple2<>(TaskContext.getPartitionId(), own));
          next = SparkJobs.route(keyed, fronts.get().partitions(), "Eliminating on tiles");
        }
        next = computed(spark, next, name + ", step " + (step + 1) + " of " + steps);
        SparkJobs.release(strips, spared);
        hops.forEach(hop -> SparkJobs.release(hop, spared));
        strips = next;
      }
      return strips;
    } catch (Exception e) {
      strips.unpersist(false);
      throw e;
    }
  }

  /** The step's pivot panels after each hop; after the last, every strip has its merge's. */
  private static List<JavaRDD<Pivot>> pivots(
      JavaRDD<OfStrip<FrontStrip>> strips, Shared<LevelFronts> fronts, int step) {
    JavaRDD<Pivot> held =
        strips.mapPartitionsWithIndex(
            (partition, own) -> {
              int box = fronts.get().boxOf(partition);
              Front front = fronts.get().of(box);
              if (step >= front.steps()
                  || partition != fronts.get().partition(box, front.stripOf(step))) {
                return SparkJobs.one(null);
              }
              SparkJobs.useTaskCores();
              return SparkJobs.one(
                  Objects.requireNonNull(SparkJobs.only(own)).value().pivot(front, step));
            },
            false);
    List<JavaRDD<Pivot>> hops = new ArrayList<>();
    for (int left = fronts.get().hops(); left > 0; left--) {
      held = hop(held, fronts, left, hops.isEmpty());
      hops.add(held);
    }
    return hops;
  }

  private static JavaRDD<Pivot> hop(
      JavaRDD<Pivot> held, Shared<LevelFronts> fronts, int hopsLeft, boolean first) {
    JavaPairRDD<Integer, Pivot> copies =
        held.mapPartitionsWithIndex(
                (partition, own) -> {
                  Pivot pivot = SparkJobs.only(own);
                  int box = fronts.get().boxOf(partition);
                  int holder = first ? fronts.get().partition(box, 0) : partition;
                  return pivot == null
                      ? SparkJobs.<Tuple2<Integer, Pivot>>one(null)
                      : fronts.get().passOn(box, holder, hopsLeft, pivot);
                },
                false)
            .mapToPair(pair -> pair);
    return SparkJobs.route(
        copies, fronts.get().partitions(), first ? "Finding pivots" : "Passing pivots on");
  }

  private static JavaRDD<OfStrip<FrontStrip>> step(
      JavaRDD<OfStrip<FrontStrip>> strips, JavaRDD<Pivot> pivots, Shared<LevelFronts> fronts) {
    return strips.zipPartitions(
        pivots,
        (partition, arriving) -> {
          SparkJobs.useTaskCores();
          OfStrip<FrontStrip> own = Objects.requireNonNull(SparkJobs.only(partition));
          Pivot pivot = SparkJobs.only(arriving);
          return SparkJobs.one(
              pivot == null ? own : own.with(own.value().after(fronts.get().of(own.box()), pivot)));
        });
  }

  private static JavaRDD<OfStrip<FrontStrip>> computed(
      JavaSparkContext spark, JavaRDD<OfStrip<FrontStrip>> strips, String name) {
    SparkJobs.compute(spark, SparkJobs.keep(strips, name), name);
    return strips;
  }

  /** What the passes need of eliminated strips. */
  public static JavaRDD<OfStrip<FactoredStrip>> operators(
      JavaRDD<OfStrip<FrontStrip>> strips, Shared<LevelFronts> fronts) {
    return strips.map(own -> own.with(own.value().operators(fronts.get().of(own.box()))));
  }
}
