package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.sweep.Reusable;
import hps.internal.sweep.Subtree;
import hps.internal.sweep.SubtreeBuild;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The RDD of subtrees, each built by one task without a shuffle. */
@SuppressWarnings("serial")
final class Subtrees {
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
    Handover.leave(handed(result));
    return result.subtree();
  }

  private static Handover.Result handed(SubtreeBuild.Result result) {
    return new Handover.Result(result.box(), tally(result.subtree()));
  }

  static JavaRDD<Built> boxes(JavaRDD<Subtree> subtrees, Shared<Layout> layout, Handover handover) {
    return subtrees.mapPartitionsWithIndex(
        (index, operators) -> {
          Layout own = layout.get();
          Box box = handover.take(own.plan().depth(), index, () -> handed(build(own, index, null)));
          return Tasks.one(Built.of(index, box, own.discretization()));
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
    return subtrees.map(subtree -> tally(subtree)).reduce(Tally::plus);
  }

  private static Tally tally(Subtree subtree) {
    return new Tally(subtree.bytes(), subtree.condition());
  }
}
