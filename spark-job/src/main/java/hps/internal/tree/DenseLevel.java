package hps.internal.tree;

import hps.internal.leaf.Discretization;
import hps.internal.merge.Box;
import hps.internal.merge.Interface;
import hps.internal.merge.Merge;
import hps.internal.tree.Message.Siblings;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges that each run in one task. */
@SuppressWarnings("serial")
record DenseLevel(JavaRDD<Merge> operators) implements Level {

  /** A built box, numbered within its depth. */
  public record Built(int index, Box box) implements Serializable {}

  /** Brings siblings together on their parent's partition. */
  static JavaRDD<Built> pairUp(JavaRDD<Built> boxes, int depth) {
    return Tasks.route(boxes.mapToPair(built -> new Tuple2<>(built.index / 2, built)), 1 << depth);
  }

  static DenseLevel of(Shared<Layout> layout, JavaRDD<Built> pairs, int depth) {
    JavaRDD<Merge> merges =
        pairs.mapPartitions(
            pair -> {
              Tasks.useTaskCores();
              Discretization d = layout.get().discretization();
              Built[] two = both(pair);
              Interface shared =
                  Interface.between(two[0].box.edges(), two[1].box.edges(), d.order());
              return Tasks.one(
                  Merge.of(shared, two[0].box.map(), two[1].box.map(), d.kind(), d.isSymmetric()));
            });
    return new DenseLevel(Tasks.keep(merges, "merges at depth " + depth));
  }

  /** The merged boxes, which are never cached: they go straight to the next level's shuffle. */
  JavaRDD<Built> merged(JavaRDD<Built> pairs) {
    return operators.zipPartitions(
        pairs,
        (merges, pair) -> {
          Tasks.useTaskCores();
          Merge merge = Objects.requireNonNull(Tasks.only(merges));
          Built[] two = both(pair);
          Box a = two[0].box;
          Box b = two[1].box;
          Box whole =
              new Box(
                  merge.shared().outerEdges(a.edges(), b.edges()),
                  merge.mergedMap(a.map(), b.map()));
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
    return operators
        .map(merge -> new Tally(merge.bytes(), merge.coupling().condition()))
        .reduce(Tally::plus);
  }
}
