package hps.internal.runtime.tree;

import hps.internal.elimination.tile.ConditionProbes;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.elimination.tile.TileAssembly;
import hps.internal.elimination.tile.Tiling;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Factors a depth's tiled merges, all in step, with one job for each step. Between jobs it frees
 * the tiles and the messages that are spent.
 */
@SuppressWarnings("serial")
public final class TiledElimination {

  /**
   * All of it is computed and cached.
   *
   * @param tiles after the last step, when they hold the merged boxes' maps
   */
  public record EliminatedLevel(
      TiledLevel level, JavaRDD<OfTile<FrontTile>> tiles, FactorStatistics statistics) {
    public void release() {
      SparkJobs.release(tiles);
      level.cached().forEach(SparkJobs::release);
    }
  }

  /** What the driver learns of a tile. Only a merge's first one tells the pivots. */
  @SuppressWarnings("ArrayRecordComponent")
  public record TileReport(int @Nullable [] pivots, FactorStatistics statistics)
      implements Serializable {}

  private final JavaSparkContext spark;
  private final Shared<LevelFronts> fronts;
  private final List<JavaRDD<?>> spared;
  private final String name;
  private final List<JavaRDD<StepFactors>> factors = new ArrayList<>();

  /** What the running job is the last to read. */
  private final List<JavaRDD<?>> spent = new ArrayList<>();

  private JavaRDD<OfTile<FrontTile>> tiles;

  /**
   * Lays out the assembly of the tiles.
   *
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
    this.spared = spared;
    this.name = name;
    tiles = SparkJobs.keep(assembled(blocks, fronts), name);
  }

  private static JavaRDD<OfTile<FrontTile>> assembled(
      JavaRDD<ContributionBlock> blocks, Shared<LevelFronts> fronts) {
    return blocks.mapPartitionsWithIndex(
        (partition, arriving) -> {
          int box = fronts.get().boxOf(partition);
          int tile = fronts.get().tileOf(partition);
          return SparkJobs.one(
              new OfTile<>(box, tile, TileAssembly.assemble(fronts.get().of(box), tile, arriving)));
        },
        false);
  }

  /** Follows the pivots of an earlier elimination, unless those are null. */
  EliminatedLevel run(@Nullable LevelPivots prescribed) {
    Shared<LevelPivots> pivots = prescribed == null ? null : new Shared<>(spark, prescribed);
    int steps = fronts.get().tiling().steps();
    try {
      for (int step = 0; step < steps; step++) {
        var delivery = new StepExchange(fronts, pivots, step).of(tiles, withLastFactors());
        SparkJobs.send(spark, delivery.messages(), name + ", step " + (step + 1) + " of " + steps);
        releaseSpent();
        spent.add(tiles);
        spent.addAll(delivery.shuffles());
        tiles = SparkJobs.keep(updated(tiles, delivery.messages(), fronts, step), name);
        factors.add(
            SparkJobs.keep(
                tiles.flatMap(own -> SparkJobs.one(own.value().finished())), name + ", factors"));
      }
      return finish();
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
      int step) {
    JavaRDD<OfTile<FrontTile>> next =
        tiles.zipPartitions(
            messages,
            (partition, arriving) -> {
              SparkJobs.useTaskCores();
              OfTile<FrontTile> own = Objects.requireNonNull(SparkJobs.only(partition));
              return SparkJobs.one(
                  own.with(own.value().after(fronts.get().of(own.box()), SparkJobs.all(arriving))));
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

  private void releaseSpent() {
    spent.forEach(rdd -> SparkJobs.release(rdd, spared));
    spent.clear();
  }

  private EliminatedLevel finish() {
    List<TileReport> reports =
        SparkJobs.named(spark, name, withLastFactors().map(TiledElimination::report)::collect);
    releaseSpent();
    FactorStatistics statistics =
        reports.stream()
            .map(TileReport::statistics)
            .reduce(FactorStatistics.NONE, FactorStatistics::plus);
    List<int[]> rows = reports.stream().map(TileReport::pivots).filter(Objects::nonNull).toList();
    var pivots = new Shared<>(spark, new LevelPivots(rows, statistics.condition()));
    return new EliminatedLevel(
        new TiledLevel(fronts, pivots, List.copyOf(factors)), tiles, statistics);
  }

  private static TileReport report(OfTile<FrontTile> own) {
    FrontTile tile = own.value();
    return new TileReport(
        own.tile() == 0 ? tile.pivots() : null,
        new FactorStatistics(tile.keptBytes(), ConditionProbes.condition(tile)));
  }
}
