package hps.internal.runtime.tree;

import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreePasses;
import hps.internal.elimination.subtree.SubtreePasses.UpwardResult;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.TreeLevel.UpwardMerge;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The built operators, cached where they were made. The passes move only face data.
 *
 * @param levels from the root down
 * @param keptMaps the shuffles from which lost operators are built again
 * @param repeats gives a warning if any have been
 */
@SuppressWarnings("serial")
public record MergeTree(
    JavaSparkContext spark,
    TreeLayout layout,
    JavaRDD<Subtree> subtrees,
    List<TreeLevel> levels,
    FactorStatistics statistics,
    List<JavaRDD<?>> keptMaps,
    Supplier<List<String>> repeats)
    implements AutoCloseable {

  /** What a solve does on each subtree, given that subtree's element of some RDD. */
  public interface SubtreeJob<S, R> extends Serializable {
    LeafSolves<R> start(List<LeafId> leaves, S input);
  }

  /** The subtrees that have data, and those in which the field is wanted; null for all. */
  public record Reach(@Nullable BitSet loaded, @Nullable BitSet wanted) {
    public static final Reach ALL = new Reach(null, null);
  }

  /** Each subtree's result, which is not computed yet, and what to release once it is. */
  public record Passes<R>(JavaRDD<R> results, List<JavaRDD<?>> scratch) {}

  /** Computes the operators, if that has not happened, and sums them up. */
  public static FactorStatistics statistics(JavaRDD<Subtree> subtrees, List<TreeLevel> levels) {
    FactorStatistics below =
        subtrees.map(own -> FactorStatistics.of(own)).reduce(FactorStatistics::plus);
    return levels.stream().map(TreeLevel::statistics).reduce(below, FactorStatistics::plus);
  }

  /** An upward and a downward pass for some columns. A subtree that is not wanted has no result. */
  public <S, R> Passes<R> solve(JavaRDD<S> inputs, SubtreeJob<S, R> job, int columns, Reach reach) {
    return solve(inputs, job, columns, reach, false);
  }

  /** The same for the system of the leaves' maps or of their transposes, on the same operators. */
  public <S, R> Passes<R> solve(
      JavaRDD<S> inputs, SubtreeJob<S, R> job, int columns, Reach reach, boolean transposed) {
    if (levels.isEmpty()) {
      return new Passes<>(inOneTask(inputs, job, columns, transposed), List.of());
    }
    JavaRDD<UpwardResult> bottom =
        SparkJobs.keep(rise(inputs, job, reach.loaded, transposed), "upward pass");
    List<JavaRDD<UpwardMerge>> upward = new ArrayList<>();
    JavaRDD<FaceData> messages =
        bottom.mapPartitionsWithIndex(
            (index, own) -> {
              UpwardResult h = SparkJobs.only(own);
              return SparkJobs.one(
                  h == null || h.outgoing() == null ? null : new FaceData(index, h.outgoing()));
            },
            false);
    for (int depth = levels.size() - 1; depth >= 0; depth--) {
      upward.add(0, SparkJobs.keep(levels.get(depth).up(messages, transposed), "upward pass"));
      messages = upward.get(0).map(level -> new FaceData(level.box(), level.rise().outgoing()));
    }
    messages = SparkJobs.spread(spark, List.of(new FaceData(0, Matrix.zeros(0, columns, false))));
    for (int depth = 0; depth < levels.size(); depth++) {
      messages =
          toward(
              reach.wanted,
              levels.size() - depth - 1,
              levels.get(depth).down(messages, upward.get(depth), transposed));
    }
    List<JavaRDD<?>> scratch = new ArrayList<>(upward);
    scratch.add(bottom);
    return new Passes<>(
        fall(DownwardStep.join(subtrees, messages, bottom), inputs, job, transposed), scratch);
  }

  /** Both passes through a tree that is one subtree. */
  private <S, R> JavaRDD<R> inOneTask(
      JavaRDD<S> inputs, SubtreeJob<S, R> job, int columns, boolean transposed) {
    TreeLayout shipped = layout;
    return SparkJobs.zip(
        subtrees,
        inputs,
        (subtree, input) -> {
          LeafSolves<R> solves = job.start(subtree.leaves(), input);
          SubtreePasses passes = passes(shipped, subtree, solves, transposed);
          passes.down(Matrix.zeros(0, columns, false), passes.up().inside());
          return solves.result();
        });
  }

  private <S> JavaRDD<UpwardResult> rise(
      JavaRDD<S> inputs, SubtreeJob<S, ?> job, @Nullable BitSet loaded, boolean transposed) {
    TreeLayout shipped = layout;
    JavaRDD<S> active =
        inputs.mapPartitionsWithIndex(
            (index, own) -> loaded == null || loaded.get(index) ? own : SparkJobs.one(null), false);
    return SparkJobs.zip(
        subtrees,
        active,
        (subtree, input) ->
            passes(shipped, subtree, job.start(subtree.leaves(), input), transposed).up());
  }

  /** Drops the messages to boxes of a height that hold no wanted subtree. */
  private static JavaRDD<FaceData> toward(
      @Nullable BitSet wanted, int height, JavaRDD<FaceData> messages) {
    return wanted == null
        ? messages
        : messages.filter(
            message ->
                !wanted.get(message.box() << height, (message.box() + 1) << height).isEmpty());
  }

  private <S, R> JavaRDD<R> fall(
      JavaRDD<DownwardStep<Subtree, UpwardResult>> steps,
      JavaRDD<S> inputs,
      SubtreeJob<S, R> job,
      boolean transposed) {
    TreeLayout shipped = layout;
    return SparkJobs.zip(
        steps,
        inputs,
        (step, input) -> {
          LeafSolves<R> solves = job.start(step.own().leaves(), input);
          passes(shipped, step.own(), solves, transposed)
              .down(
                  step.incoming().columns(), step.upward() == null ? null : step.upward().inside());
          return solves.result();
        });
  }

  private static SubtreePasses passes(
      TreeLayout layout, Subtree subtree, LeafSolves<?> solves, boolean transposed) {
    SparkJobs.useTaskCores();
    return new SubtreePasses(
        layout.leaves(), subtree, solves, transposed, SparkJobs::stopIfCancelled);
  }

  @Override
  public void close() {
    SparkJobs.release(subtrees);
    levels.forEach(level -> level.cached().forEach(SparkJobs::release));
    keptMaps.forEach(SparkJobs::release);
  }

  /** For each tiled depth, from the root down. */
  public List<Shared<LevelFronts>> fronts() {
    return levels.stream()
        .limit(layout.plan().tiledDepth())
        .map(
            level ->
                level instanceof TiledLevel tiled ? tiled.fronts() : ((StripLevel) level).fronts())
        .toList();
  }
}
