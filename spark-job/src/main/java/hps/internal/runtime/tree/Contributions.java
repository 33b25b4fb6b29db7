package hps.internal.runtime.tree;

import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.FrontBlock;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** Sends the maps of one depth to the tiles of the merges above them. */
@SuppressWarnings("serial")
public final class Contributions {
  private Contributions() {}

  /** Cuts up the maps of boxes that were built whole. */
  public static JavaRDD<ContributionBlock> ofBoxes(
      JavaRDD<NumberedBox> boxes, Shared<LevelFronts> parents) {
    return deal(
        boxes,
        parents,
        half -> {
          Front parent = parents.get().of(half.index() / 2);
          return new Tuple2<>(
              half.index() / 2, ContributionBlock.cut(parent, half.index() % 2, half.box().map()));
        });
  }

  /** The same for boxes that were built on tiles. */
  static JavaRDD<ContributionBlock> ofTiles(
      JavaRDD<OfTile<List<FrontBlock>>> tiles,
      Shared<LevelFronts> fronts,
      Shared<LevelFronts> parents) {
    return deal(
        tiles, parents, own -> new Tuple2<>(own.box() / 2, of(own, fronts.get(), parents.get())));
  }

  /** A tile's part of its box's map, cut up for the parent. */
  public static Iterator<ContributionBlock> of(
      OfTile<List<FrontBlock>> own, LevelFronts fronts, LevelFronts parents) {
    return ContributionBlock.cut(
        parents.of(own.box() / 2), own.box() % 2, fronts.of(own.box()), own.value());
  }

  /**
   * Sends to their tiles the blocks that each element gives for some merge. The partitions with
   * each tile's share of D follow those of all the rest.
   */
  public static <T> JavaRDD<ContributionBlock> deal(
      JavaRDD<T> elements,
      Shared<LevelFronts> fronts,
      Function<T, Tuple2<Integer, Iterator<ContributionBlock>>> blocks) {
    return SparkJobs.route(
        elements
            .map(blocks)
            .flatMapToPair(
                merge -> {
                  LevelFronts level = fronts.get();
                  Front front = level.of(merge._1());
                  return SparkJobs.lazily(
                      merge._2(),
                      block ->
                          new Tuple2<>(
                              level.partition(merge._1(), block.tileIn(front))
                                  + (block.isOuterIn(front) ? level.partitions() : 0),
                              block));
                }),
        2 * fronts.get().partitions(),
        "Cutting maps into tiles");
  }
}
