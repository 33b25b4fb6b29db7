package hps.internal.runtime.tree;

import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.elimination.tile.Tiling;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The shuffles that carry one step's factors. The first is written by the tasks that update the
 * tiles for the step before, so the pivot block needs no stage of its own. On a grid of one row it
 * is the only one. Otherwise it takes the pivot block down its column, whose tiles then send their
 * multipliers.
 */
@SuppressWarnings("serial")
record StepExchange(Shared<LevelFronts> fronts, int step) implements Serializable {
  /**
   * Lays out the shuffles, and runs none. The last has the factors.
   *
   * @param updated the same tiles, with all else that their tasks must compute
   */
  List<JavaRDD<StepMessage>> of(
      JavaRDD<OfTile<FrontTile>> tiles, JavaRDD<OfTile<FrontTile>> updated) {
    if (tiling().gridRows() == 1) {
      return List.of(
          post(
              updated.flatMapToPair(own -> factors(own, hasPivot(own.tile()) ? pivot(own) : null)),
              "Eliminating on tiles"));
    }
    JavaRDD<StepMessage> pivots =
        post(
            updated
                .filter(own -> hasPivot(own.tile()))
                .mapToPair(own -> new Tuple2<>(mailbox(own.box(), false, step, false), pivot(own))),
            "Eliminating on tiles");
    var shared =
        tiles.zipPartitions(
            SparkJobs.read(
                List.of(pivots),
                readers((box, row, column) -> new int[] {mailbox(box, false, column, false)})),
            (own, pivot) -> factors(SparkJobs.only(own), (PivotBlock) SparkJobs.only(pivot)));
    return List.of(pivots, post(shared.mapToPair(pair -> pair), "Sharing multipliers"));
  }

  /** What each tile needs for its update, or keeps. */
  JavaRDD<StepMessage> forBorder(JavaRDD<StepMessage> factors) {
    boolean symmetric = fronts.get().of(0).maps().symmetric();
    return SparkJobs.read(
        List.of(factors),
        readers(
            (box, row, column) -> {
              int[] all = {
                mailbox(box, true, row, false),
                mailbox(box, true, row, true),
                mailbox(box, false, column, false),
                mailbox(box, false, column, true)
              };
              return symmetric ? Arrays.copyOf(all, 3) : all;
            }));
  }

  /** What each tile's share of D needs of all steps. */
  JavaRDD<StepMessage> forOuter(List<JavaRDD<StepMessage>> factors) {
    return SparkJobs.read(
        factors,
        readers(
            (box, row, column) ->
                new int[] {mailbox(box, true, row, true), mailbox(box, false, column, true)}));
  }

  private Tiling tiling() {
    return fronts.get().tiling();
  }

  private boolean hasPivot(int tile) {
    return tile == tiling().tileOf(step, step);
  }

  private PivotBlock pivot(OfTile<FrontTile> own) {
    SparkJobs.useTaskCores();
    return own.value().pivot(fronts.get().of(own.box()));
  }

  private Iterator<Tuple2<Integer, StepMessage>> factors(
      OfTile<FrontTile> own, @Nullable PivotBlock pivot) {
    SparkJobs.useTaskCores();
    return SparkJobs.lazily(
        own.value().factors(fronts.get().of(own.box()), pivot).iterator(),
        message ->
            new Tuple2<>(
                message instanceof FactorBlock block
                    ? mailbox(
                        own.box(), block.lower(), block.panel(), !tiling().isInner(block.panel()))
                    : mailbox(own.box(), true, step, false),
                message));
  }

  /**
   * Each row and each column of a merge's grid has two: for the panels through K, and for the outer
   * ones.
   */
  private int mailbox(int box, boolean ofRow, int panel, boolean outer) {
    int rows = tiling().gridRows();
    int columns = tiling().gridColumns();
    return 2 * (box * (rows + columns) + (ofRow ? panel % rows : rows + panel % columns))
        + (outer ? 1 : 0);
  }

  private JavaRDD<StepMessage> post(JavaPairRDD<Integer, StepMessage> addressed, String stage) {
    return SparkJobs.post(
        addressed,
        Math.max(mailbox(fronts.get().merges(), true, 0, false), fronts.get().partitions()),
        stage);
  }

  private interface TileMailboxes {
    int[] of(int box, int gridRow, int gridColumn);
  }

  private List<int[]> readers(TileMailboxes mailboxes) {
    LevelFronts level = fronts.get();
    int columns = tiling().gridColumns();
    return IntStream.range(0, level.partitions())
        .mapToObj(
            k -> mailboxes.of(level.boxOf(k), level.tileOf(k) / columns, level.tileOf(k) % columns))
        .toList();
  }
}
