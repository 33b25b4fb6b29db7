package hps.internal.tree;

import hps.internal.tile.Front;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.TiledLevel.Placed;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Builds a depth's tiled merges, all in step, with one shuffle of pivot panels for each step. */
@SuppressWarnings("serial")
final class Elimination {
  /** After this many steps the strips pass through a shuffle, which cuts a task's lineage. */
  private static final int STEPS_PER_LINEAGE = 16;

  private Elimination() {}

  /** Cuts up the maps of boxes that were built whole, for the strips of their parents. */
  static JavaPairRDD<Integer, Shard> shardsOfBoxes(JavaRDD<Built> boxes, Shared<Fronts> parents) {
    return boxes.flatMapToPair(
        built -> {
          int parent = built.index() / 2;
          Front front = parents.get().of(parent);
          return keyed(
              parents.get(), parent, Shard.cut(front, built.index() % 2, 0, built.box().map()));
        });
  }

  /** The same for boxes that were built on tiles. */
  static JavaPairRDD<Integer, Shard> shardsOfStrips(
      JavaRDD<Placed<Strip>> strips, Shared<Fronts> fronts, Shared<Fronts> parents) {
    return strips.flatMapToPair(
        own -> {
          int parent = own.box() / 2;
          Front front = fronts.get().of(own.box());
          return keyed(
              parents.get(),
              parent,
              own.value().mergedMap(front, parents.get().of(parent), own.box() % 2));
        });
  }

  /** Addresses shards to the strips of a merge. */
  static Iterator<Tuple2<Integer, Shard>> keyed(Fronts fronts, int box, Iterator<Shard> shards) {
    return Tasks.lazily(
        shards,
        shard -> new Tuple2<>(fronts.partition(box, fronts.of(box).stripOf(shard.panel())), shard));
  }

  /** Each strip's shards on its partition. */
  static JavaRDD<Shard> deal(JavaPairRDD<Integer, Shard> shards, Shared<Fronts> fronts) {
    return Tasks.route(shards, fronts.get().partitions(), "Cutting maps into tiles");
  }

  /** The strips before the first step, computed and cached. */
  private static JavaRDD<Placed<Strip>> assemble(
      JavaSparkContext spark, JavaRDD<Shard> shards, Shared<Fronts> fronts, String name) {
    JavaRDD<Placed<Strip>> strips =
        shards.mapPartitionsWithIndex(
            (partition, arriving) -> {
              int box = fronts.get().boxOf(partition);
              int strip = partition - fronts.get().partition(box, 0);
              return Tasks.one(
                  new Placed<>(box, strip, Strip.assemble(fronts.get().of(box), strip, arriving)));
            },
            false);
    return computed(spark, strips, name);
  }

  /** The strips after the last step, computed and cached; earlier ones are released. */
  static JavaRDD<Placed<Strip>> eliminate(
      JavaSparkContext spark, JavaRDD<Shard> shards, Shared<Fronts> fronts, String name) {
    JavaRDD<Placed<Strip>> strips = assemble(spark, shards, fronts, name);
    int steps = fronts.get().steps();
    try {
      for (int step = 0; step < steps; step++) {
        List<JavaRDD<Strip.Pivot>> hops = pivots(strips, fronts, step);
        JavaRDD<Placed<Strip>> next = step(strips, hops.get(hops.size() - 1), fronts);
        if ((step + 1) % STEPS_PER_LINEAGE == 0) {
          next =
              Tasks.route(
                  next.mapToPair(
                      own -> new Tuple2<>(fronts.get().partition(own.box(), own.strip()), own)),
                  fronts.get().partitions(),
                  "Eliminating on tiles");
        }
        next = computed(spark, next, name + ", step " + (step + 1) + " of " + steps);
        Tasks.release(strips);
        hops.forEach(Tasks::release);
        strips = next;
      }
      return strips;
    } catch (Exception e) {
      strips.unpersist(false);
      throw e;
    }
  }

  /** The step's pivot panels after each hop; after the last, every strip has its merge's. */
  private static List<JavaRDD<Strip.Pivot>> pivots(
      JavaRDD<Placed<Strip>> strips, Shared<Fronts> fronts, int step) {
    JavaRDD<Strip.Pivot> held =
        strips.mapPartitionsWithIndex(
            (partition, own) -> {
              int box = fronts.get().boxOf(partition);
              Front front = fronts.get().of(box);
              if (step >= front.steps()
                  || partition != fronts.get().partition(box, front.stripOf(step))) {
                return Tasks.one(null);
              }
              Tasks.useTaskCores();
              return Tasks.one(Objects.requireNonNull(Tasks.only(own)).value().pivot(front, step));
            },
            false);
    List<JavaRDD<Strip.Pivot>> hops = new ArrayList<>();
    for (int left = fronts.get().hops(); left > 0; left--) {
      held = hop(held, fronts, left, hops.isEmpty());
      hops.add(held);
    }
    return hops;
  }

  private static JavaRDD<Strip.Pivot> hop(
      JavaRDD<Strip.Pivot> held, Shared<Fronts> fronts, int hopsLeft, boolean first) {
    JavaPairRDD<Integer, Strip.Pivot> copies =
        held.mapPartitionsWithIndex(
                (partition, own) -> {
                  Strip.Pivot pivot = Tasks.only(own);
                  int box = fronts.get().boxOf(partition);
                  int holder = first ? fronts.get().partition(box, 0) : partition;
                  return pivot == null
                      ? Tasks.<Tuple2<Integer, Strip.Pivot>>one(null)
                      : fronts.get().passOn(box, holder, hopsLeft, pivot);
                },
                false)
            .mapToPair(pair -> pair);
    return Tasks.route(
        copies, fronts.get().partitions(), first ? "Finding pivots" : "Passing pivots on");
  }

  private static JavaRDD<Placed<Strip>> step(
      JavaRDD<Placed<Strip>> strips, JavaRDD<Strip.Pivot> pivots, Shared<Fronts> fronts) {
    return strips.zipPartitions(
        pivots,
        (partition, arriving) -> {
          Tasks.useTaskCores();
          Placed<Strip> own = Objects.requireNonNull(Tasks.only(partition));
          Strip.Pivot pivot = Tasks.only(arriving);
          return Tasks.one(
              pivot == null
                  ? own
                  : new Placed<>(
                      own.box(),
                      own.strip(),
                      own.value().after(fronts.get().of(own.box()), pivot)));
        });
  }

  private static JavaRDD<Placed<Strip>> computed(
      JavaSparkContext spark, JavaRDD<Placed<Strip>> strips, String name) {
    Tasks.compute(spark, Tasks.keep(strips, name), name);
    return strips;
  }

  /** What the passes need of eliminated strips. */
  static JavaRDD<Placed<MergeStrip>> operators(
      JavaRDD<Placed<Strip>> strips, Shared<Fronts> fronts) {
    return strips.map(
        own ->
            new Placed<>(
                own.box(), own.strip(), own.value().operators(fronts.get().of(own.box()))));
  }
}
