package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.sweep.Reusable;
import hps.internal.sweep.Subtree;
import hps.internal.sweep.SubtreeBuild;
import hps.internal.tree.DenseLevel.Built;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The RDD of subtrees, each built by one task without a shuffle. */
@SuppressWarnings("serial")
final class Subtrees {
  /**
   * A build has two results, and only the operators are cached. The box's map is handed on within
   * the task, to be shuffled and then dropped.
   */
  private static final ThreadLocal<Box> JUST_BUILT = new ThreadLocal<>();

  private Subtrees() {}

  static JavaRDD<Subtree> build(JavaSparkContext spark, Shared<Layout> layout) {
    return Tasks.keep(
        Tasks.indices(spark, layout.get().subtrees())
            .map(index -> handOn(build(layout.get(), index, null))),
        "subtrees");
  }

  /**
   * For a mesh that is being refined: from the last one's subtrees, if its regions were the same.
   */
  static JavaRDD<Subtree> rebuild(
      JavaSparkContext spark, Shared<Layout> layout, @Nullable JavaRDD<Subtree> earlier) {
    JavaRDD<List<Reusable>> boxes =
        earlier == null
            ? Tasks.indices(spark, layout.get().subtrees()).map(index -> List.of())
            : earlier.map(Subtree::reusable);
    return Tasks.keep(
        boxes.mapPartitionsWithIndex(
            (index, own) -> Tasks.one(handOn(build(layout.get(), index, Tasks.only(own)))), false),
        "subtrees");
  }

  private static Subtree handOn(SubtreeBuild.Result result) {
    JUST_BUILT.set(result.box());
    TaskCompletionListener forget = task -> JUST_BUILT.remove();
    TaskContext.get().addTaskCompletionListener(forget);
    return result.subtree();
  }

  /** If the operators were cached by an earlier task, whose map was lost, it is built again. */
  static JavaRDD<Built> boxes(JavaRDD<Subtree> subtrees, Shared<Layout> layout) {
    return subtrees.mapPartitionsWithIndex(
        (index, operators) -> {
          Box box = JUST_BUILT.get();
          return Tasks.one(
              new Built(index, box != null ? box : build(layout.get(), index, null).box()));
        },
        false);
  }

  static SubtreeBuild.Result build(Layout layout, int index, @Nullable List<Reusable> earlier) {
    Tasks.useTaskCores();
    SubtreeBuild build =
        new SubtreeBuild(
            layout.discretization(), layout.plan().retention(), Tasks::stopIfCancelled);
    return (earlier == null ? build : build.reusing(earlier))
        .build(layout.discretization().mesh().leavesIn(layout.division().regions().get(index)));
  }

  static Tally tally(JavaRDD<Subtree> subtrees) {
    return subtrees
        .map(subtree -> new Tally(subtree.bytes(), subtree.condition()))
        .reduce(Tally::plus);
  }
}
