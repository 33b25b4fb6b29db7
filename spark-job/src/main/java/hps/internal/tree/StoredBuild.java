package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.merge.Join;
import hps.internal.merge.Merger;
import hps.internal.store.Codec;
import hps.internal.store.Pieces;
import hps.internal.sweep.SubtreeBuild;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.Backlog.Due;
import hps.internal.tree.TiledLevel.Placed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.VoidFunction;

/** The build into a store. Each level reads the maps that the one below it wrote. */
@SuppressWarnings("serial")
final class StoredBuild {
  private StoredBuild() {}

  static void run(JavaSparkContext spark, Shelf shelf, Backlog backlog) {
    for (int depth = shelf.bottom(); depth >= 0; depth--) {
      Due due = backlog.depths().get(depth);
      if (!due.isEmpty()) {
        level(spark, shelf, depth, due);
        shelf.pieces().delete(Shelf.maps(depth + 1));
      }
    }
  }

  private static void level(JavaSparkContext spark, Shelf shelf, int depth, Due due) {
    if (depth == shelf.bottom()) {
      each(spark, due, "Building leaves", index -> subtree(shelf, index, due));
    } else if (shelf.isTiled(depth)) {
      onTiles(spark, shelf, depth, due);
    } else {
      each(spark, due, "Merging at depth " + depth, index -> merge(shelf, depth, index, due));
    }
  }

  private static void each(
      JavaSparkContext spark, Due due, String name, VoidFunction<Integer> task) {
    List<Integer> partitions = due.partitions();
    Tasks.forEach(spark, spark.parallelize(partitions, partitions.size()), name, task);
  }

  private static void subtree(Shelf shelf, int index, Due due) throws IOException {
    SubtreeBuild.Result built = Subtrees.build(shelf.layout().get(), index, null);
    if (due.maps().get(index)) {
      shelf.pieces().write(Shelf.map(shelf.bottom(), index), Codec.BOX, built.box());
    }
    if (due.operators().get(index)) {
      shelf.pieces().write(shelf.operators(shelf.bottom(), index), Codec.SUBTREE, built.subtree());
    }
  }

  private static void merge(Shelf shelf, int depth, int index, Due due) throws IOException {
    Tasks.useTaskCores();
    Pieces pieces = shelf.pieces();
    Merger merger = Merger.of(shelf.layout().get().discretization());
    Box a = pieces.read(Shelf.map(depth + 1, 2 * index), Codec.BOX);
    Box b = pieces.read(Shelf.map(depth + 1, 2 * index + 1), Codec.BOX);
    Join merge = merger.merge(a, b);
    if (due.maps().get(index)) {
      pieces.write(Shelf.map(depth, index), Codec.BOX, merger.merged(merge, a, b));
    }
    if (due.operators().get(index)) {
      pieces.write(shelf.operators(depth, index), Codec.MERGE, merge);
    }
  }

  private static void onTiles(JavaSparkContext spark, Shelf shelf, int depth, Due due) {
    Shared<Fronts> fronts = shelf.fronts().get(depth);
    String name = "Merging on tiles at depth " + depth;
    JavaRDD<Placed<Strip>> eliminated =
        Elimination.eliminate(
            spark, Elimination.deal(shards(spark, shelf, depth), fronts), fronts, name);
    try {
      JavaRDD<Placed<Strip>> strips = SamePivots.in(spark, eliminated, name);
      if (!due.maps().isEmpty()) {
        Tasks.forEach(spark, strips, name + ", storing", own -> writeMap(shelf, depth, own, due));
      }
      StoredTree.writeStrips(
          spark, shelf, depth, Elimination.operators(strips, fronts), due.operators());
    } finally {
      Tasks.release(eliminated);
    }
  }

  private static JavaPairRDD<Integer, Shard> shards(
      JavaSparkContext spark, Shelf shelf, int depth) {
    Shared<Fronts> fronts = shelf.fronts().get(depth);
    JavaRDD<Integer> below = Tasks.indices(spark, shelf.partitions(depth + 1));
    if (!shelf.isTiled(depth + 1)) {
      return Elimination.shardsOfBoxes(
          below.map(
              k -> new Built(k, shelf.pieces().read(Shelf.map(depth + 1, k), Codec.BOX), false)),
          fronts);
    }
    return below.flatMapToPair(
        k ->
            Elimination.keyed(
                fronts.get(),
                shelf.fronts().get(depth + 1).get().boxOf(k) / 2,
                shelf.pieces().read(Shelf.map(depth + 1, k), Codec.SHARDS).iterator()));
  }

  private static void writeMap(Shelf shelf, int depth, Placed<Strip> own, Due due)
      throws IOException {
    Fronts fronts = shelf.fronts().get(depth).get();
    int partition = fronts.partition(own.box(), own.strip());
    if (due.maps().get(partition)) {
      Fronts parents = shelf.fronts().get(depth - 1).get();
      List<Shard> shards = new ArrayList<>();
      own.value()
          .mergedMap(fronts.of(own.box()), parents.of(own.box() / 2), own.box() % 2)
          .forEachRemaining(shards::add);
      shelf.pieces().write(Shelf.map(depth, partition), Codec.SHARDS, shards);
    }
  }
}
