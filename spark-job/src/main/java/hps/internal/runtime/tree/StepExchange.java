package hps.internal.runtime.tree;

import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.FrontTile;
import hps.internal.elimination.tile.StepMessage;
import hps.internal.elimination.tile.StepMessage.Multipliers;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.elimination.tile.StepMessage.PivotRows;
import hps.internal.elimination.tile.Tiling;
import hps.internal.elimination.tile.TournamentPivoting;
import hps.internal.elimination.tile.TournamentPivoting.Candidates;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The shuffles that prepare one step of a depth's elimination. The first is written by the tasks
 * that update the tiles for the step before, so the search for pivots looks one step ahead and
 * needs no stage of its own. On a grid of one row it is the only one. Otherwise a task for each
 * merge picks the pivots, and then the tiles send their pivot rows and multipliers.
 *
 * @param prescribed the pivots to follow, or null to seek them
 */
@SuppressWarnings("serial")
record StepExchange(Shared<LevelFronts> fronts, @Nullable Shared<LevelPivots> prescribed, int step)
    implements Serializable {

  /** Each tile's messages, and all the shuffles that bring them. */
  record Delivery(JavaRDD<StepMessage> messages, List<JavaRDD<?>> shuffles) {}

  /**
   * Lays out the shuffles, and runs none.
   *
   * @param updated the same tiles, with all else that their tasks must compute
   */
  Delivery of(JavaRDD<OfTile<FrontTile>> tiles, JavaRDD<OfTile<FrontTile>> updated) {
    JavaRDD<OfTile<FrontTile>> withPanel =
        updated.mapPartitionsWithIndex(
            (partition, own) -> holdsPanel(partition) ? own : SparkJobs.one(null), false);
    if (tiling().gridRows() == 1) {
      JavaRDD<StepMessage> messages =
          toTiles(withPanel.flatMapToPair(this::factorAlone), "Eliminating on tiles");
      return new Delivery(messages, List.of(messages));
    }
    JavaRDD<Candidates> candidates =
        SparkJobs.route(
            withPanel.mapToPair(this::nominate), fronts.get().merges(), "Eliminating on tiles");
    JavaRDD<StepMessage> blocks =
        toTiles(
            candidates.mapPartitionsWithIndex(this::choose, false).mapToPair(pair -> pair),
            "Choosing pivots");
    JavaRDD<StepMessage> messages =
        toTiles(
            SparkJobs.zip(tiles, blocks, this::share).flatMapToPair(List::iterator),
            "Sharing pivot rows");
    return new Delivery(messages, List.of(candidates, blocks, messages));
  }

  private Tiling tiling() {
    return fronts.get().tiling();
  }

  private boolean holdsPanel(int partition) {
    return tiling().keepsLower(fronts.get().tileOf(partition), step);
  }

  private int @Nullable [] pivots(int box) {
    return prescribed == null ? null : prescribed.get().rows().get(box);
  }

  private Iterator<Tuple2<Integer, StepMessage>> factorAlone(OfTile<FrontTile> own) {
    SparkJobs.useTaskCores();
    int box = own.box();
    return addressed(
            box, TournamentPivoting.factorAlone(fronts.get().of(box), own.value(), pivots(box)))
        .iterator();
  }

  private Tuple2<Integer, Candidates> nominate(OfTile<FrontTile> own) {
    SparkJobs.useTaskCores();
    int box = own.box();
    return new Tuple2<>(
        box, TournamentPivoting.nominate(fronts.get().of(box), own.value(), pivots(box)));
  }

  private Iterator<Tuple2<Integer, StepMessage>> choose(int box, Iterator<Candidates> all) {
    SparkJobs.useTaskCores();
    PivotBlock block =
        TournamentPivoting.choose(fronts.get().of(box), step, SparkJobs.all(all), pivots(box));
    return addressed(box, List.of(block)).iterator();
  }

  private List<Tuple2<Integer, StepMessage>> share(OfTile<FrontTile> own, StepMessage chosen) {
    SparkJobs.useTaskCores();
    PivotBlock block = (PivotBlock) chosen;
    Front front = fronts.get().of(own.box());
    List<StepMessage> messages = new ArrayList<>(List.of(own.value().pivotRows(front, block)));
    if (tiling().keepsLower(own.tile(), step)) {
      messages.add(own.value().multipliers(front, block));
    }
    if (own.tile() == 0) {
      messages.add(block);
    }
    return addressed(own.box(), messages);
  }

  /** A merge has a mailbox for all its tiles, then one for each grid row and each grid column. */
  private int firstMailbox(int box) {
    return box * (1 + tiling().gridRows() + tiling().gridColumns());
  }

  private int rowMailbox(int box, int gridRow) {
    return firstMailbox(box) + 1 + gridRow;
  }

  private int columnMailbox(int box, int gridColumn) {
    return rowMailbox(box, tiling().gridRows()) + gridColumn;
  }

  private int mailbox(int box, StepMessage message) {
    if (message instanceof Multipliers left) {
      return rowMailbox(box, left.gridRow());
    }
    return message instanceof PivotRows right
        ? columnMailbox(box, right.gridColumn())
        : firstMailbox(box);
  }

  private List<Tuple2<Integer, StepMessage>> addressed(int box, List<StepMessage> messages) {
    return messages.stream().map(message -> new Tuple2<>(mailbox(box, message), message)).toList();
  }

  private JavaRDD<StepMessage> toTiles(JavaPairRDD<Integer, StepMessage> addressed, String stage) {
    List<int[]> mailboxes = new ArrayList<>();
    for (int box = 0; box < fronts.get().merges(); box++) {
      for (int row = 0; row < tiling().gridRows(); row++) {
        for (int column = 0; column < tiling().gridColumns(); column++) {
          mailboxes.add(
              new int[] {firstMailbox(box), rowMailbox(box, row), columnMailbox(box, column)});
        }
      }
    }
    return SparkJobs.multicast(addressed, mailboxes, stage);
  }
}
