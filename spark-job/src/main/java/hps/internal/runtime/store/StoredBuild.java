package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FrontBlock;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.store.MissingPieces.Due;
import hps.internal.runtime.tree.Contributions;
import hps.internal.runtime.tree.DenseLevel;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.NumberedBox;
import hps.internal.runtime.tree.OfTile;
import hps.internal.runtime.tree.TiledElimination.EliminatedLevel;
import hps.internal.runtime.tree.TiledLevel;
import hps.internal.runtime.tree.TreeBuild;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** A build of what a store lacks. Each level reads the maps that the one below it wrote. */
@SuppressWarnings("serial")
final class StoredBuild extends TreeBuild {
  private final StoreLayout store;
  private final List<Due> due;

  StoredBuild(JavaSparkContext spark, StoreLayout store, MissingPieces missing) {
    super(spark, store.tree(), store.fronts());
    this.store = store;
    due = missing.depths();
  }

  void build() {
    run(null);
  }

  /**
   * Writes the operators of a tree that has this layout, in place of building them. It leaves out
   * strips, and then gives false.
   */
  boolean copy(MergeTree tree) {
    boolean whole = true;
    keepSubtrees(tree.subtrees(), (k, own) -> new BuiltBox<>(SparkJobs.only(own), null, null));
    for (int depth = store.bottom() - 1; depth >= 0; depth--) {
      if (tree.levels().get(depth) instanceof DenseLevel level) {
        keepMerges(
            depth, level.operators(), (k, own) -> new BuiltBox<>(SparkJobs.only(own), null, null));
      } else if (tree.levels().get(depth) instanceof TiledLevel level) {
        writeFactors(depth, level);
      } else {
        whole = false;
      }
    }
    return whole;
  }

  @Override
  protected boolean isDue(int depth) {
    return !due.get(depth).isEmpty();
  }

  @Override
  protected JavaRDD<NumberedBox> siblings(int depth) {
    StoreLayout from = store;
    Due wanted = due.get(depth);
    return SparkJobs.indices(spark, 1 << depth)
        .filter(wanted::has)
        .flatMap(
            k -> List.of(box(from, depth + 1, 2 * k), box(from, depth + 1, 2 * k + 1)).iterator());
  }

  private static NumberedBox box(StoreLayout store, int depth, int index) throws IOException {
    Box box = store.pieces().read(store.map(depth, index), PieceCodec.box(store.codec()));
    return new NumberedBox(index, box, false);
  }

  @Override
  protected JavaRDD<ContributionBlock> contributions(int depth) {
    StoreLayout from = store;
    JavaRDD<Integer> below = SparkJobs.indices(spark, store.partitions(depth + 1));
    if (!layout.isTiled(depth + 1)) {
      return Contributions.ofBoxes(below.map(k -> box(from, depth + 1, k)), fronts.get(depth));
    }
    return Contributions.deal(
        below,
        fronts.get(depth),
        k -> {
          var blocks = from.pieces().read(from.map(depth + 1, k), PieceCodec.CONTRIBUTIONS);
          return new Tuple2<>(from.fronts().get(depth + 1).get().boxOf(k) / 2, blocks.iterator());
        });
  }

  @Override
  protected <I> void keepSubtrees(JavaRDD<I> inputs, BoxTask<I, Subtree> task) {
    write(store.bottom(), inputs, task, PieceCodec::subtree);
  }

  @Override
  protected <I> void keepMerges(int depth, JavaRDD<I> inputs, BoxTask<I, MergeFactors> task) {
    write(depth, inputs, task, leaves -> PieceCodec.MERGE);
  }

  private <I, O> void write(
      int depth, JavaRDD<I> inputs, BoxTask<I, O> task, Function<LeafCodec, PieceCodec<O>> codec) {
    StoreLayout to = store;
    Due wanted = due.get(depth);
    SparkJobs.forEach(
        spark,
        inputs,
        layout.stage(depth),
        own -> {
          int k = TaskContext.getPartitionId();
          BuiltBox<O> built = wanted.has(k) ? task.build(k, own) : null;
          if (wanted.maps().get(k) && built.box() != null) {
            to.pieces().write(to.map(depth, k), PieceCodec.box(to.codec()), built.box());
          }
          if (wanted.operators().get(k)) {
            to.pieces().write(to.operators(depth, k), codec.call(to.codec()), built.operators());
          }
        });
    store.pieces().delete(StoreLayout.maps(depth + 1));
  }

  @Override
  protected void mergeOnTiles(int depth) {
    EliminatedLevel eliminated = eliminate(depth);
    try {
      writeMaps(depth, eliminated.maps());
      writeFactors(depth, eliminated.level());
    } finally {
      eliminated.release();
    }
    store.pieces().delete(StoreLayout.maps(depth + 1));
  }

  private void writeMaps(int depth, JavaRDD<OfTile<List<FrontBlock>>> tiles) {
    StoreLayout to = store;
    BitSet wanted = due.get(depth).maps();
    if (wanted.isEmpty()) {
      return;
    }
    SparkJobs.forEach(
        spark,
        tiles,
        layout.stage(depth) + ", storing",
        own -> {
          int k = TaskContext.getPartitionId();
          if (wanted.get(k)) {
            var blocks =
                Contributions.of(
                    SparkJobs.only(own),
                    to.fronts().get(depth).get(),
                    to.fronts().get(depth - 1).get());
            to.pieces().write(to.map(depth, k), PieceCodec.CONTRIBUTIONS, SparkJobs.all(blocks));
          }
        });
  }

  private void writeFactors(int depth, TiledLevel level) {
    StoreLayout to = store;
    BitSet wanted = due.get(depth).operators();
    if (wanted.isEmpty()) {
      return;
    }
    int tiles = store.partitions(depth);
    SparkJobs.forEach(
        spark,
        SparkJobs.union(level.factors()),
        "Storing depth " + depth,
        own -> {
          int k = TaskContext.getPartitionId() % tiles;
          int step = TaskContext.getPartitionId() / tiles;
          if (wanted.get(k) && to.hasFactors(depth, k, step)) {
            to.pieces()
                .write(
                    StoreLayout.factors(depth, k, step), PieceCodec.FACTORS, SparkJobs.only(own));
          }
        });
  }
}
