package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.subtree.ReusableBox;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FrontBlock;
import hps.internal.runtime.spark.DriverFetch;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.TiledElimination.EliminatedLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A build whose operators stay cached where they were made, and whose maps are shuffled. */
@SuppressWarnings("serial")
public final class CachedBuild extends TreeBuild {

  /** The root's box, and the statistics of operators that were dropped. */
  public record RootMap(Box box, FactorStatistics statistics) {}

  private final MapHandover handover;
  private final List<TreeLevel> levels = new ArrayList<>();
  private FactorStatistics tiled = FactorStatistics.NONE;
  private @Nullable JavaRDD<Subtree> subtrees;

  /** The last depth's maps, whole or in tiles. They are never cached. */
  private @Nullable JavaRDD<NumberedBox> boxes;

  private @Nullable JavaRDD<OfTile<List<FrontBlock>>> tiles;

  /** Frees what the last maps are made from, once the level above has them. */
  private Runnable spent = () -> {};

  private CachedBuild(JavaSparkContext spark, TreeLayout layout) {
    super(spark, layout, LevelFronts.plan(spark, layout));
    handover = new MapHandover(spark);
  }

  /** As {@link TreeBuild#run}, which says what may be given of an earlier build. */
  public static MergeTree tree(
      JavaSparkContext spark, TreeLayout layout, @Nullable JavaRDD<List<ReusableBox>> earlier) {
    CachedBuild build = new CachedBuild(spark, layout);
    try {
      build.run(earlier);
      if (!layout.isTiled(0)) {
        SparkJobs.named(spark, layout.stage(0), build.boxes::count);
      }
      return new MergeTree(
          spark,
          layout,
          build.subtrees,
          List.copyOf(build.levels),
          build.handover.statistics().plus(build.tiled),
          List.copyOf(build.keptMaps),
          () -> build.handover.repeats(layout.plan().depth()));
    } catch (Exception e) {
      build.releaseOperators();
      throw e;
    } finally {
      build.replaceSpent(null);
    }
  }

  /** For a layout without tiles. */
  public static RootMap root(JavaSparkContext spark, TreeLayout layout) {
    CachedBuild build = new CachedBuild(spark, layout);
    try {
      build.run(null);
      List<NumberedBox> root = new ArrayList<>();
      DriverFetch.forEach(
          spark, build.boxes, Double.POSITIVE_INFINITY, "Building the domain's map", root::add);
      return new RootMap(root.get(0).box(), build.handover.statistics());
    } finally {
      build.releaseOperators();
      build.replaceSpent(null);
    }
  }

  @Override
  protected boolean isDue(int depth) {
    return true;
  }

  @Override
  protected JavaRDD<NumberedBox> siblings(int depth) {
    var keyed = boxes.mapToPair(half -> new Tuple2<>(half.index() / 2, half));
    JavaRDD<NumberedBox> pairs = SparkJobs.route(keyed, 1 << depth, layout.stage(depth + 1));
    SparkJobs.send(spark, pairs, layout.stage(depth + 1));
    replaceSpent(layout.plan().keepsMaps() ? null : () -> SparkJobs.release(pairs));
    return kept(pairs);
  }

  @Override
  protected JavaRDD<ContributionBlock> contributions(int depth) {
    JavaRDD<ContributionBlock> blocks =
        tiles == null
            ? Contributions.ofBoxes(boxes, fronts.get(depth))
            : Contributions.ofTiles(tiles, fronts.get(depth + 1), fronts.get(depth));
    SparkJobs.send(spark, blocks, layout.stage(depth + 1));
    replaceSpent(null);
    return kept(blocks);
  }

  private <T> JavaRDD<T> kept(JavaRDD<T> maps) {
    if (layout.plan().keepsMaps()) {
      keptMaps.add(maps);
    }
    return maps;
  }

  @Override
  protected <I> void keepSubtrees(JavaRDD<I> inputs, BoxTask<I, Subtree> task) {
    subtrees = cache(layout.plan().depth(), inputs, task, "subtrees");
  }

  @Override
  protected <I> void keepMerges(int depth, JavaRDD<I> inputs, BoxTask<I, MergeFactors> task) {
    levels.add(0, new DenseLevel(cache(depth, inputs, task, "merges at depth " + depth)));
  }

  private <I, O> JavaRDD<O> cache(int depth, JavaRDD<I> inputs, BoxTask<I, O> task, String name) {
    MapHandover maps = handover;
    BoxTask<I, O> counted = (index, own) -> maps.count(depth, index, task.build(index, own));
    JavaRDD<O> operators =
        inputs.mapPartitionsWithIndex(
            (index, own) -> SparkJobs.one(MapHandover.leave(counted.build(index, own))), false);
    boolean mirrored = layout.leaves().maps().isMirrored();
    boxes =
        SparkJobs.keep(operators, name)
            .zipPartitions(
                SparkJobs.lazy(inputs),
                (cached, own) -> {
                  int index = TaskContext.getPartitionId();
                  Box box = MapHandover.take(() -> counted.build(index, own));
                  return SparkJobs.one(new NumberedBox(index, box, mirrored));
                });
    return operators;
  }

  @Override
  protected void mergeOnTiles(int depth) {
    EliminatedLevel eliminated = eliminate(depth);
    tiles = eliminated.maps();
    replaceSpent(eliminated.releaseMaps());
    levels.add(0, eliminated.level());
    tiled = tiled.plus(eliminated.statistics());
  }

  private void replaceSpent(@Nullable Runnable next) {
    spent.run();
    spent = next == null ? () -> {} : next;
  }

  private void releaseOperators() {
    Stream.ofNullable(subtrees).forEach(SparkJobs::release);
    levels.forEach(level -> level.cached().forEach(SparkJobs::release));
    keptMaps.forEach(SparkJobs::release);
  }
}
