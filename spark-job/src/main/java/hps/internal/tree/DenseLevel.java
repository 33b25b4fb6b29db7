package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.merge.Join;
import hps.internal.merge.Merger;
import hps.internal.tree.Message.Siblings;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges that each run in one task, dense or compressed. */
@SuppressWarnings("serial")
record DenseLevel(JavaRDD<Join> operators) implements Level {

  /** Brings siblings together on their parent's partition. */
  static JavaRDD<Built> pairUp(JavaRDD<Built> boxes, int depth, String stage) {
    return Tasks.route(
        boxes.mapToPair(built -> new Tuple2<>(built.index() / 2, built)), 1 << depth, stage);
  }

  static DenseLevel of(Shared<Layout> layout, JavaRDD<Built> pairs, int depth) {
    JavaRDD<Join> merges =
        pairs.mapPartitions(
            pair -> {
              Box[] two = both(pair);
              Join merge = merger(layout).merge(two[0], two[1]);
              Handover.leave(merged(layout, merge, two));
              return Tasks.one(merge);
            });
    return new DenseLevel(Tasks.keep(merges, "merges at depth " + depth));
  }

  /** The merged boxes, which are never cached: they go straight to the next level's shuffle. */
  JavaRDD<Built> boxes(Shared<Layout> layout, JavaRDD<Built> pairs, int depth, Handover handover) {
    return operators.zipPartitions(
        pairs,
        (merges, pair) -> {
          int index = TaskContext.getPartitionId();
          Box box =
              handover.take(
                  depth,
                  index,
                  () -> merged(layout, Objects.requireNonNull(Tasks.only(merges)), both(pair)));
          return Tasks.one(Built.of(index, box, layout.get().discretization()));
        });
  }

  private static Merger merger(Shared<Layout> layout) {
    Tasks.useTaskCores();
    return Merger.of(layout.get().discretization());
  }

  private static Handover.Result merged(Shared<Layout> layout, Join merge, Box[] two) {
    return new Handover.Result(merger(layout).merged(merge, two[0], two[1]), tally(merge));
  }

  private static Tally tally(Join merge) {
    return new Tally(merge.bytes(), merge.condition());
  }

  private static Box[] both(Iterator<Built> pair) {
    Box[] two = new Box[2];
    pair.forEachRemaining(built -> two[built.index() % 2] = built.box());
    return two;
  }

  @Override
  public JavaRDD<Risen> up(JavaRDD<Message> children) {
    return operators.zipPartitions(
        Tasks.route(children.mapToPair(Message::toParent), operators.getNumPartitions()),
        (merges, messages) -> {
          Siblings two = Siblings.of(messages);
          return Tasks.one(
              two == null
                  ? null
                  : new Risen(two.parent(), Tasks.only(merges).up(two.a(), two.b())));
        });
  }

  @Override
  public JavaRDD<Message> down(JavaRDD<Message> incoming, JavaRDD<Risen> risen) {
    return Descent.join(operators, incoming, risen)
        .flatMap(
            step ->
                Message.toChildren(
                    step.incoming().box(),
                    step.own()
                        .down(
                            step.incoming().columns(),
                            step.risen() == null ? null : step.risen().rise().inner())));
  }

  @Override
  public Tally tally() {
    return operators.map(merge -> tally(merge)).reduce(Tally::plus);
  }
}
