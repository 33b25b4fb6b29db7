package hps.internal.runtime.tree;

import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.merge.Box;
import hps.internal.elimination.merge.MergeFactors;
import hps.internal.elimination.merge.Merger;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.subtree.ReusableBox;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.elimination.subtree.SubtreeBuild.BuiltSubtree;
import hps.internal.elimination.tile.ContributionBlock;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.TiledElimination.EliminatedLevel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The build: subtrees, then whole merges level by level, then tiled ones up to the root. A subclass
 * says where the operators are kept, and how the maps reach the level above.
 */
@SuppressWarnings("serial")
public abstract class TreeBuild {

  /** A box's operators, and the map that its parent takes. */
  public record BuiltBox<O>(O operators, Box box, FactorStatistics statistics) {}

  /** Builds a box in one task, from the elements of that task's partition. */
  public interface BoxTask<I, O> extends Serializable {
    BuiltBox<O> build(int index, Iterator<I> inputs);
  }

  protected final JavaSparkContext spark;
  protected final TreeLayout layout;

  /** For each tiled depth, from the root down. */
  protected final List<Shared<LevelFronts>> fronts;

  /** The shuffles of maps that stay, from which a lost box is built again. */
  protected final List<JavaRDD<?>> keptMaps = new ArrayList<>();

  protected TreeBuild(JavaSparkContext spark, TreeLayout layout, List<Shared<LevelFronts>> fronts) {
    this.spark = spark;
    this.layout = layout;
    this.fronts = fronts;
  }

  /**
   * Builds every depth that is due.
   *
   * @param earlier for a mesh that is being refined, each subtree's boxes on the last one
   */
  protected final void run(@Nullable JavaRDD<List<ReusableBox>> earlier) {
    TreeLayout shipped = layout;
    for (int depth = layout.plan().depth(); depth >= 0; depth--) {
      if (!isDue(depth)) {
        continue;
      }
      if (depth == layout.plan().depth()) {
        JavaRDD<List<ReusableBox>> none =
            SparkJobs.indices(spark, layout.subtrees()).flatMap(k -> SparkJobs.one(null));
        keepSubtrees(earlier != null ? earlier : none, (k, own) -> subtree(shipped, k, own));
      } else if (!layout.isTiled(depth)) {
        keepMerges(depth, siblings(depth), (index, pair) -> merge(shipped, pair));
      } else {
        mergeOnTiles(depth);
      }
    }
  }

  protected final EliminatedLevel eliminate(int depth) {
    return new TiledElimination(
            spark, contributions(depth), keptMaps, fronts.get(depth), layout.stage(depth))
        .run();
  }

  private static BuiltBox<Subtree> subtree(
      TreeLayout layout, int index, Iterator<List<ReusableBox>> inputs) {
    SparkJobs.useTaskCores();
    List<ReusableBox> earlier = SparkJobs.only(inputs);
    SubtreeBuild build =
        new SubtreeBuild(layout.leaves(), layout.plan().retention(), SparkJobs::stopIfCancelled);
    BuiltSubtree built =
        (earlier == null ? build : build.reusing(earlier)).build(layout.leaves().inSubtree(index));
    return new BuiltBox<>(built.subtree(), built.box(), FactorStatistics.of(built.subtree()));
  }

  private static BuiltBox<MergeFactors> merge(TreeLayout layout, Iterator<NumberedBox> pair) {
    SparkJobs.useTaskCores();
    Box[] two = new Box[2];
    pair.forEachRemaining(half -> two[half.index() % 2] = half.box());
    MapTraits maps = layout.leaves().maps();
    Merger merger = Merger.of(maps);
    SharedFaces shared = SharedFaces.between(two[0].faces(), two[1].faces(), maps.faceSize());
    MergeFactors merge = merger.merge(shared, two[0].operator(), two[1].operator());
    Hodlr map = merger.mergedMap(merge, two[0].operator(), two[1].operator());
    return new BuiltBox<>(
        merge,
        new Box(shared.outerFaces(two[0].faces(), two[1].faces()), map),
        FactorStatistics.of(merge));
  }

  protected abstract boolean isDue(int depth);

  /** The two halves of each box of a depth, on that box's partition. */
  protected abstract JavaRDD<NumberedBox> siblings(int depth);

  /** The same for a tiled depth: each tile's share of its halves' maps, on its partition. */
  protected abstract JavaRDD<ContributionBlock> contributions(int depth);

  protected abstract <I> void keepSubtrees(JavaRDD<I> inputs, BoxTask<I, Subtree> task);

  protected abstract <I> void keepMerges(
      int depth, JavaRDD<I> inputs, BoxTask<I, MergeFactors> task);

  /** Has a tiled depth {@link #eliminate eliminated}, and keeps what comes of it. */
  protected abstract void mergeOnTiles(int depth);
}
