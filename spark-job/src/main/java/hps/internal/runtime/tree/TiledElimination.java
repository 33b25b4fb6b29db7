package hps.internal.runtime.tree;

import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.FrontBlock;
import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.SchurUpdate;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.elimination.tile.TileAssembly;
import hps.internal.elimination.tile.Tiling;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/**
 * Factors a depth's tiled merges, all in step, with one job for each step. Between jobs it frees
 * the tiles and the messages that are spent.
 */
@SuppressWarnings("serial")
public final class TiledElimination {
  /**
   * A level whose factors are cached.
   *
   * @param maps each tile's blocks of its box's map, which are computed as they are read
   * @param releaseMaps frees the shuffles that those are made from
   */
  public record EliminatedLevel(
      TiledLevel level,
      JavaRDD<OfTile<List<FrontBlock>>> maps,
      FactorStatistics statistics,
      Runnable releaseMaps) {
    public void release() {
      releaseMaps.run();
      level.cached().forEach(SparkJobs::release);
    }
  }

  private final JavaSparkContext spark;
  private final Shared<LevelFronts> fronts;
  private final JavaRDD<ContributionBlock> blocks;
  private final List<JavaRDD<?>> spared;
  private final String name;
  private final List<JavaRDD<StepFactors>> factors = new ArrayList<>();

  /** The factors of each step as they were sent, for the maps. */
  private final List<JavaRDD<StepMessage>> sent = new ArrayList<>();

  /** What the running job is the last to read. */
  private final List<JavaRDD<?>> spent = new ArrayList<>();

  private final CollectionAccumulator<StepStatistics> statistics;
  private JavaRDD<OfTile<FrontTile>> tiles;

  private record StepStatistics(int box, int tile, int step, FactorStatistics own)
      implements Serializable {}

  /**
   * Lays out the assembly of the tiles.
   *
   * @param blocks as {@link Contributions} deals them
   * @param spared shuffles that must outlast the elimination
   */
  TiledElimination(
      JavaSparkContext spark,
      JavaRDD<ContributionBlock> blocks,
      List<JavaRDD<?>> spared,
      Shared<LevelFronts> fronts,
      String name) {
    this.spark = spark;
    this.fronts = fronts;
    this.blocks = blocks;
    this.spared = spared;
    this.name = name;
    statistics = spark.sc().collectionAccumulator();
    tiles = SparkJobs.keep(assembled(blocks, fronts, false, TileAssembly::border), name);
  }

  private interface TileSum<T> extends Serializable {
    T of(Front front, int tile, Iterator<ContributionBlock> terms);
  }

  private static <T> JavaRDD<OfTile<T>> assembled(
      JavaRDD<ContributionBlock> blocks,
      Shared<LevelFronts> fronts,
      boolean outer,
      TileSum<T> sum) {
    return SparkJobs.pruned(blocks, partition -> partition >= fronts.get().partitions() == outer)
        .mapPartitionsWithIndex(
            (partition, arriving) -> {
              int box = fronts.get().boxOf(partition);
              int tile = fronts.get().tileOf(partition);
              return SparkJobs.one(
                  new OfTile<>(box, tile, sum.of(fronts.get().of(box), tile, arriving)));
            },
            false);
  }

  EliminatedLevel run() {
    int steps = fronts.get().tiling().steps();
    boolean hasMaps = fronts.get().fronts().stream().anyMatch(own -> own.shared().outerFaces() > 0);
    try {
      for (int step = 0; step < steps; step++) {
        StepExchange exchange = new StepExchange(fronts, step);
        List<JavaRDD<StepMessage>> shuffles = exchange.of(tiles, withLastFactors());
        JavaRDD<StepMessage> messages = shuffles.get(shuffles.size() - 1);
        SparkJobs.send(spark, messages, name + ", step " + (step + 1) + " of " + steps);
        releaseSpent();
        spent.add(tiles);
        spent.addAll(shuffles.subList(0, shuffles.size() - 1));
        if (hasMaps) {
          sent.add(messages);
        } else {
          spent.add(messages);
        }
        tiles =
            SparkJobs.keep(
                updated(tiles, exchange.forBorder(messages), fronts, step, statistics), name);
        factors.add(
            SparkJobs.keep(
                tiles.flatMap(own -> SparkJobs.one(own.value().finished())), name + ", factors"));
      }
      SparkJobs.compute(spark, withLastFactors(), name);
      spent.add(tiles);
      releaseSpent();
      return new EliminatedLevel(
          new TiledLevel(fronts, List.copyOf(factors)), maps(), summed(), this::releaseMaps);
    } catch (Exception e) {
      SparkJobs.forget(tiles);
      spent.forEach(SparkJobs::forget);
      factors.forEach(SparkJobs::forget);
      throw e;
    }
  }

  private static JavaRDD<OfTile<FrontTile>> updated(
      JavaRDD<OfTile<FrontTile>> tiles,
      JavaRDD<StepMessage> messages,
      Shared<LevelFronts> fronts,
      int step,
      CollectionAccumulator<StepStatistics> statistics) {
    JavaRDD<OfTile<FrontTile>> next =
        tiles.zipPartitions(
            messages,
            (partition, arriving) -> {
              SparkJobs.useTaskCores();
              OfTile<FrontTile> own = Objects.requireNonNull(SparkJobs.only(partition));
              FrontTile after =
                  own.value().after(fronts.get().of(own.box()), SparkJobs.all(arriving));
              if (after.finished() != null) {
                statistics.add(
                    new StepStatistics(
                        own.box(), own.tile(), step, FactorStatistics.of(after.finished())));
              }
              return SparkJobs.one(own.with(after));
            });
    if ((step + 1) % Tiling.STEPS_PER_LINEAGE != 0) {
      return next;
    }
    var keyed =
        next.mapToPair(own -> new Tuple2<>(fronts.get().partition(own.box(), own.tile()), own));
    return SparkJobs.route(keyed, fronts.get().partitions(), "Eliminating on tiles");
  }

  /**
   * The tiles, in tasks that compute and cache them and their factors whether they read them or
   * not.
   */
  private JavaRDD<OfTile<FrontTile>> withLastFactors() {
    return factors.isEmpty()
        ? tiles
        : SparkJobs.lazy(tiles)
            .zipPartitions(factors.get(factors.size() - 1), (own, finished) -> own);
  }

  /** D is assembled only now, and is never cached: a task updates its share and sends it on. */
  private JavaRDD<OfTile<List<FrontBlock>>> maps() {
    JavaRDD<OfTile<List<FrontBlock>>> outer = assembled(blocks, fronts, true, TileAssembly::outer);
    return sent.isEmpty()
        ? outer
        : outer.zipPartitions(
            new StepExchange(fronts, 0).forOuter(sent),
            (partition, messages) -> {
              SparkJobs.useTaskCores();
              OfTile<List<FrontBlock>> own = Objects.requireNonNull(SparkJobs.only(partition));
              return SparkJobs.one(own.with(SchurUpdate.ofAllSteps(own.value(), messages)));
            });
  }

  /** A tile's step that ran twice counts once. */
  private FactorStatistics summed() {
    Map<List<Integer>, FactorStatistics> once = new HashMap<>();
    statistics
        .value()
        .forEach(entry -> once.put(List.of(entry.box, entry.tile, entry.step), entry.own));
    return once.values().stream().reduce(FactorStatistics.NONE, FactorStatistics::plus);
  }

  private void releaseSpent() {
    List<JavaRDD<?>> needed = new ArrayList<>(sent);
    needed.add(blocks);
    spent.forEach(rdd -> SparkJobs.release(rdd, needed));
    spent.clear();
  }

  private void releaseMaps() {
    sent.forEach(SparkJobs::release);
    if (!spared.contains(blocks)) {
      SparkJobs.release(blocks);
    }
  }
}
