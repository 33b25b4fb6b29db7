package hps.internal.tree;

import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** What meets in a box on the way down. It never leaves its task. */
record Descent<O, R>(O own, Message incoming, @Nullable R risen) {

  /** A box that gets no message is skipped, and its operators are not read. */
  static <O, R> JavaRDD<Descent<O, R>> join(
      JavaRDD<O> own, JavaRDD<Message> incoming, JavaRDD<R> risen) {
    JavaRDD<Message> arrived =
        own.getNumPartitions() == 1
            ? incoming
            : Tasks.route(
                incoming.mapToPair(message -> new Tuple2<>(message.box(), message)),
                own.getNumPartitions(),
                "Downward pass");
    return own.zipPartitions(
            arrived,
            (operators, messages) -> {
              Message message = Tasks.only(messages);
              return Tasks.one(
                  message == null
                      ? null
                      : new Tuple2<>(Objects.requireNonNull(Tasks.only(operators)), message));
            })
        .zipPartitions(
            risen,
            (pairs, trail) -> {
              Tuple2<O, Message> pair = Tasks.only(pairs);
              return Tasks.one(
                  pair == null ? null : new Descent<>(pair._1(), pair._2(), Tasks.only(trail)));
            });
  }
}
