package hps.internal.tree;

import hps.internal.merge.Box;
import hps.internal.merge.Join;
import hps.internal.merge.Merger;
import hps.internal.tree.Message.Siblings;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges that each run in one task, dense or compressed. */
@SuppressWarnings("serial")
record DenseLevel(JavaRDD<Join> operators) implements Level {

  /** A built box, numbered within its depth. */
  public record Built(int index, Box box) implements Serializable {}

  /** Brings siblings together on their parent's partition. */
  static JavaRDD<Built> pairUp(JavaRDD<Built> boxes, int depth) {
    return Tasks.route(boxes.mapToPair(built -> new Tuple2<>(built.index / 2, built)), 1 << depth);
  }

  static DenseLevel of(Shared<Layout> layout, JavaRDD<Built> pairs, int depth) {
    JavaRDD<Join> merges =
        pairs.mapPartitions(
            pair -> {
              Tasks.useTaskCores();
              Built[] two = both(pair);
              return Tasks.one(
                  Merger.of(layout.get().discretization()).merge(two[0].box, two[1].box));
            });
    return new DenseLevel(Tasks.keep(merges, "merges at depth " + depth));
  }

  /** The merged boxes, which are never cached: they go straight to the next level's shuffle. */
  JavaRDD<Built> merged(Shared<Layout> layout, JavaRDD<Built> pairs) {
    return operators.zipPartitions(
        pairs,
        (merges, pair) -> {
          Tasks.useTaskCores();
          Join merge = Objects.requireNonNull(Tasks.only(merges));
          Built[] two = both(pair);
          Box whole =
              Merger.of(layout.get().discretization()).merged(merge, two[0].box, two[1].box);
          return Tasks.one(new Built(two[0].index / 2, whole));
        });
  }

  private static Built[] both(Iterator<Built> pair) {
    Built[] two = new Built[2];
    pair.forEachRemaining(built -> two[built.index % 2] = built);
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
    return operators.map(merge -> new Tally(merge.bytes(), merge.condition())).reduce(Tally::plus);
  }
}
