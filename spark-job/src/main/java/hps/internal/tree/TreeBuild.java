package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.sweep.Subtree;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.Shard;
import hps.internal.tile.Strip;
import hps.internal.tree.DenseLevel.Built;
import hps.internal.tree.TiledLevel.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.api.java.JavaPairRDD;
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

  private Tally tally = Tally.NONE;

  /** What holds the maps that the level being built takes in, until it has them. */
  private @Nullable JavaRDD<?> spent;

  private TreeBuild(
      JavaSparkContext spark,
      Layout layout,
      BiFunction<JavaSparkContext, Shared<Layout>, JavaRDD<Subtree>> leaves) {
    this.spark = spark;
    this.layout = new Shared<>(spark, layout);
    subtrees = leaves.apply(spark, this.layout);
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
      mergeOnTiles(mergeWhole());
      Tally below = Tasks.named(spark, "Building leaves", () -> Subtrees.tally(subtrees));
      return new Tree(spark, layout, subtrees, List.copyOf(levels), tally.plus(below));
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
          () ->
              new Root(
                  root.collect().get(0).box(), build.tally.plus(Subtrees.tally(build.subtrees))));
    } finally {
      build.releaseAll();
      build.replaceSpent(null);
    }
  }

  private JavaRDD<Built> mergeWhole() {
    JavaRDD<Built> boxes = Subtrees.boxes(subtrees, layout);
    for (int depth = layout.get().plan().depth() - 1;
        depth >= layout.get().plan().tiledDepth();
        depth--) {
      JavaRDD<Built> pairs = DenseLevel.pairUp(boxes, depth);
      DenseLevel level = DenseLevel.of(layout, pairs, depth);
      add(level, name(depth));
      replaceSpent(pairs);
      boxes = level.merged(layout, pairs);
    }
    return boxes;
  }

  private void mergeOnTiles(JavaRDD<Built> boxes) {
    List<Shared<Fronts>> fronts = Fronts.plan(spark, layout);
    JavaRDD<Placed<Strip>> strips = null;
    for (int depth = fronts.size() - 1; depth >= 0; depth--) {
      Shared<Fronts> here = fronts.get(depth);
      JavaPairRDD<Integer, Shard> shards =
          strips == null
              ? Elimination.shardsOfBoxes(boxes, here)
              : Elimination.shardsOfStrips(strips, fronts.get(depth + 1), here);
      JavaRDD<Placed<Strip>> assembled = Elimination.assemble(spark, shards, here, name(depth));
      replaceSpent(null);
      String name = "Merging on tiles at depth " + depth;
      JavaRDD<Placed<Strip>> eliminated = Elimination.eliminate(spark, assembled, here, name);
      replaceSpent(eliminated);
      strips = SamePivots.in(spark, eliminated, name);
      JavaRDD<Placed<MergeStrip>> operators = Elimination.operators(strips, here);
      add(
          new TiledLevel(here, Tasks.keep(operators, "tiled merges at depth " + depth)),
          name(depth));
    }
  }

  private String name(int depth) {
    return levels.isEmpty() ? "Building leaves" : "Merging at depth " + depth;
  }

  private void add(Level level, String name) {
    levels.add(0, level);
    tally = tally.plus(Tasks.named(spark, name, level::tally));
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
