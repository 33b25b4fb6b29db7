package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.plan.BuildPlan;
import hps.internal.sweep.Subtree;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.TiledLevel.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The build: subtrees, then whole merges level by level, then tiled ones up to the root. */
public final class TreeBuild {
  private final JavaSparkContext spark;
  private final Shared<Layout> layout;
  private final JavaRDD<Subtree> subtrees;

  /** From the root down. */
  private final List<Level> levels = new ArrayList<>();

  private final Handover handover;

  /** What holds the maps that the level being built takes in, until it has them. */
  private @Nullable JavaRDD<?> spent;

  private TreeBuild(
      JavaSparkContext spark,
      Layout layout,
      BiFunction<JavaSparkContext, Shared<Layout>, JavaRDD<Subtree>> leaves) {
    this.spark = spark;
    this.layout = new Shared<>(spark, layout);
    subtrees = leaves.apply(spark, this.layout);
    handover = new Handover(spark);
  }

  public static Tree build(JavaSparkContext spark, Layout layout) {
    return new TreeBuild(spark, layout, Subtrees::build).run();
  }

  /** For a mesh that is being refined; takes unchanged boxes from a tree with the same division. */
  public static Tree refining(JavaSparkContext spark, Layout layout, @Nullable Tree earlier) {
    JavaRDD<Subtree> before = earlier == null ? null : earlier.subtrees();
    return new TreeBuild(
            spark, layout, (context, shared) -> Subtrees.rebuild(context, shared, before))
        .run();
  }

  private Tree run() {
    try {
      JavaRDD<Built> boxes = mergeWhole();
      Tally tiled = Tally.NONE;
      if (layout.get().plan().tiledDepth() == 0) {
        Tasks.named(spark, name(0), boxes::count);
      } else {
        tiled = mergeOnTiles(boxes);
      }
      return new Tree(spark, layout, subtrees, List.copyOf(levels), handover.tally().plus(tiled));
    } catch (Exception e) {
      releaseAll();
      throw e;
    } finally {
      replaceSpent(null);
    }
  }

  /**
   * The root's box, of a layout without tiles, and the tally of the operators, which are dropped.
   */
  public record Root(Box box, Tally tally) {}

  public static Root root(JavaSparkContext spark, Layout layout) {
    TreeBuild build = new TreeBuild(spark, layout, Subtrees::build);
    try {
      JavaRDD<Built> root = build.mergeWhole();
      return Tasks.named(
          spark,
          "Building the domain's map",
          () -> new Root(root.collect().get(0).box(), build.handover.tally()));
    } finally {
      build.releaseAll();
      build.replaceSpent(null);
    }
  }

  /** Gives the last depth's boxes, which the next job builds. */
  private JavaRDD<Built> mergeWhole() {
    JavaRDD<Built> boxes = Subtrees.boxes(subtrees, layout, handover);
    BuildPlan plan = layout.get().plan();
    for (int depth = plan.depth() - 1; depth >= plan.tiledDepth(); depth--) {
      JavaRDD<Built> pairs = DenseLevel.pairUp(boxes, depth, name(depth + 1));
      Tasks.send(spark, pairs, name(depth + 1));
      replaceSpent(pairs);
      DenseLevel level = DenseLevel.of(layout, pairs, depth);
      levels.add(0, level);
      boxes = level.boxes(layout, pairs, depth, handover);
    }
    return boxes;
  }

  private Tally mergeOnTiles(JavaRDD<Built> boxes) {
    List<Shared<Fronts>> fronts = Fronts.plan(spark, layout);
    Tally tally = Tally.NONE;
    JavaRDD<Placed<Strip>> strips = null;
    for (int depth = fronts.size() - 1; depth >= 0; depth--) {
      Shared<Fronts> here = fronts.get(depth);
      JavaRDD<Shard> shards =
          Elimination.deal(
              strips == null
                  ? Elimination.shardsOfBoxes(boxes, here)
                  : Elimination.shardsOfStrips(strips, fronts.get(depth + 1), here),
              here);
      Tasks.send(spark, shards, name(depth + 1));
      replaceSpent(null);
      String name = "Merging on tiles at depth " + depth;
      JavaRDD<Placed<Strip>> eliminated = Elimination.eliminate(spark, shards, here, name);
      replaceSpent(eliminated);
      strips = SamePivots.in(spark, eliminated, name);
      JavaRDD<Placed<MergeStrip>> operators = Elimination.operators(strips, here);
      levels.add(0, new TiledLevel(here, Tasks.keep(operators, "tiled merges at depth " + depth)));
      tally = tally.plus(Tasks.named(spark, name, levels.get(0)::tally));
    }
    return tally;
  }

  private String name(int depth) {
    return depth == layout.get().plan().depth() ? "Building leaves" : "Merging at depth " + depth;
  }

  private void replaceSpent(@Nullable JavaRDD<?> next) {
    if (spent != null) {
      Tasks.release(spent);
    }
    spent = next;
  }

  private void releaseAll() {
    Tasks.release(subtrees);
    levels.forEach(level -> Tasks.release(level.operators()));
  }
}
