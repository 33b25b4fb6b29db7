package hps.internal.runtime.store;

import hps.internal.elimination.contract.LeafCodec;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FactoredStrip;
import hps.internal.elimination.tile.FrontStrip;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.store.MissingPieces.Due;
import hps.internal.runtime.tree.DenseLevel;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.NumberedBox;
import hps.internal.runtime.tree.PivotCheck;
import hps.internal.runtime.tree.TiledElimination;
import hps.internal.runtime.tree.TiledLevel;
import hps.internal.runtime.tree.TiledLevel.OfStrip;
import hps.internal.runtime.tree.TreeBuild;
import java.io.IOException;
import java.util.ArrayList;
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

  /** Writes the operators of a tree that has this layout, in place of building them. */
  void copy(MergeTree tree) {
    keepSubtrees(tree.subtrees(), (k, own) -> new BuiltBox<>(SparkJobs.only(own), null, null));
    for (int depth = store.bottom() - 1; depth >= 0; depth--) {
      if (tree.levels().get(depth) instanceof DenseLevel level) {
        keepMerges(
            depth, level.operators(), (k, own) -> new BuiltBox<>(SparkJobs.only(own), null, null));
      } else {
        writeStrips(depth, ((TiledLevel) tree.levels().get(depth)).operators());
      }
    }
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
    Box box = store.pieces().read(StoreLayout.map(depth, index), PieceCodec.box(store.codec()));
    return new NumberedBox(index, box, false);
  }

  @Override
  protected JavaRDD<ContributionBlock> contributions(int depth) {
    StoreLayout from = store;
    JavaRDD<Integer> below = SparkJobs.indices(spark, store.partitions(depth + 1));
    if (!layout.isTiled(depth + 1)) {
      return TiledElimination.ofBoxes(below.map(k -> box(from, depth + 1, k)), fronts.get(depth));
    }
    return TiledElimination.deal(
        below,
        fronts.get(depth),
        k -> {
          var blocks = from.pieces().read(StoreLayout.map(depth + 1, k), PieceCodec.CONTRIBUTIONS);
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
            to.pieces().write(StoreLayout.map(depth, k), PieceCodec.box(to.codec()), built.box());
          }
          if (wanted.operators().get(k)) {
            to.pieces().write(to.operators(depth, k), codec.call(to.codec()), built.operators());
          }
        });
    store.pieces().delete(StoreLayout.maps(depth + 1));
  }

  @Override
  protected void keepStrips(int depth, JavaRDD<OfStrip<FrontStrip>> eliminated) {
    StoreLayout to = store;
    BitSet maps = due.get(depth).maps();
    try {
      JavaRDD<OfStrip<FrontStrip>> strips = PivotCheck.in(spark, eliminated, layout.stage(depth));
      SparkJobs.forEach(
          spark,
          strips,
          layout.stage(depth) + ", storing",
          own -> {
            int k = TaskContext.getPartitionId();
            if (maps.get(k)) {
              List<ContributionBlock> blocks = new ArrayList<>();
              TiledElimination.mergedMap(
                      SparkJobs.only(own),
                      to.fronts().get(depth).get(),
                      to.fronts().get(depth - 1).get())
                  .forEachRemaining(blocks::add);
              to.pieces().write(StoreLayout.map(depth, k), PieceCodec.CONTRIBUTIONS, blocks);
            }
          });
      writeStrips(depth, TiledElimination.operators(strips, fronts.get(depth)));
    } finally {
      SparkJobs.release(eliminated);
    }
    store.pieces().delete(StoreLayout.maps(depth + 1));
  }

  private void writeStrips(int depth, JavaRDD<OfStrip<FactoredStrip>> strips) {
    StoreLayout to = store;
    BitSet wanted = due.get(depth).operators();
    if (!wanted.isEmpty()) {
      JavaRDD<OfStrip<FactoredStrip>> reordered = ColumnReordering.of(strips, fronts.get(depth));
      SparkJobs.forEach(
          spark,
          reordered,
          "Storing depth " + depth,
          own -> {
            int k = TaskContext.getPartitionId();
            if (wanted.get(k)) {
              to.pieces()
                  .write(to.operators(depth, k), PieceCodec.STRIP, SparkJobs.only(own).value());
            }
          });
      SparkJobs.release(reordered);
    }
  }
}
