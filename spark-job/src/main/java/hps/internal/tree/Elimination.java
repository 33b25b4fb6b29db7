package hps.internal.tree;

import hps.internal.tile.Front;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.DenseLevel.Built;
import hps.internal.tree.TiledLevel.Placed;
import java.util.Iterator;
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

  /** The strips before the first step, computed and cached. */
  static JavaRDD<Placed<Strip>> assemble(
      JavaSparkContext spark,
      JavaPairRDD<Integer, Shard> shards,
      Shared<Fronts> fronts,
      String name) {
    JavaRDD<Placed<Strip>> strips =
        Tasks.route(shards, fronts.get().partitions(), "Cutting maps into tiles")
            .mapPartitionsWithIndex(
                (partition, arriving) -> {
                  int box = fronts.get().boxOf(partition);
                  int strip = partition - fronts.get().partition(box, 0);
                  return Tasks.one(
                      new Placed<>(
                          box, strip, Strip.assemble(fronts.get().of(box), strip, arriving)));
                },
                false);
    return computed(spark, strips, name);
  }

  /** The strips after the last step, computed and cached; earlier ones are released. */
  static JavaRDD<Placed<Strip>> eliminate(
      JavaSparkContext spark,
      JavaRDD<Placed<Strip>> assembled,
      Shared<Fronts> fronts,
      String name) {
    JavaRDD<Placed<Strip>> strips = assembled;
    int steps = fronts.get().steps();
    try {
      for (int step = 0; step < steps; step++) {
        JavaRDD<Placed<Strip>> next = step(strips, fronts, step);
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
        strips = next;
      }
      return strips;
    } catch (Exception e) {
      strips.unpersist(false);
      throw e;
    }
  }

  private static JavaRDD<Placed<Strip>> step(
      JavaRDD<Placed<Strip>> strips, Shared<Fronts> fronts, int step) {
    JavaPairRDD<Integer, Strip.Pivot> pivots =
        strips
            .mapPartitionsWithIndex(
                (partition, own) -> {
                  int box = fronts.get().boxOf(partition);
                  Front front = fronts.get().of(box);
                  if (step >= front.steps()
                      || partition != fronts.get().partition(box, front.stripOf(step))) {
                    return Tasks.<Tuple2<Integer, Strip.Pivot>>one(null);
                  }
                  Tasks.useTaskCores();
                  return fronts
                      .get()
                      .toStrips(
                          box, Objects.requireNonNull(Tasks.only(own)).value().pivot(front, step));
                },
                false)
            .mapToPair(pair -> pair);
    return strips.zipPartitions(
        Tasks.route(pivots, fronts.get().partitions(), "Finding pivots"),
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
