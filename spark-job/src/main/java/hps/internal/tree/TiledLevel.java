package hps.internal.tree;

import hps.internal.dense.Matrix;
import hps.internal.merge.Merge;
import hps.internal.tile.Front;
import hps.internal.tile.MergeStrip;
import hps.internal.tree.Message.Siblings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges whose operators lie in strips across tasks. A pass sends its vectors to every strip. */
@SuppressWarnings("serial")
record TiledLevel(Shared<Fronts> fronts, JavaRDD<Placed<MergeStrip>> operators) implements Level {

  /** Something of one strip of a merge. */
  public record Placed<T>(int box, int strip, T value) implements Serializable {}

  @Override
  public JavaRDD<Risen> up(JavaRDD<Message> children) {
    Shared<Fronts> shared = fronts;
    JavaRDD<Message> copies =
        Tasks.route(
            children.flatMapToPair(h -> shared.get().toStrips(h.box() / 2, h)),
            shared.get().partitions(),
            "Upward pass");
    JavaRDD<Placed<Merge.Rise>> terms =
        operators.zipPartitions(
            copies,
            (strips, messages) -> {
              Siblings two = Siblings.of(messages);
              if (two == null) {
                return Tasks.one(null);
              }
              Placed<MergeStrip> own = Objects.requireNonNull(Tasks.only(strips));
              Front front = shared.get().of(own.box);
              Matrix gathered = MergeStrip.gather(front, two.a(), two.b());
              return Tasks.one(
                  new Placed<>(own.box, own.strip, own.value.up(front, gathered, own.strip == 0)));
            });
    return collect(terms)
        .map(
            all ->
                new Risen(
                    all.get(0).box,
                    all.stream()
                        .map(Placed::value)
                        .reduce(
                            (a, b) ->
                                new Merge.Rise(
                                    a.inner().plus(b.inner()), a.outgoing().plus(b.outgoing())))
                        .orElseThrow()));
  }

  @Override
  public JavaRDD<Message> down(JavaRDD<Message> incoming, JavaRDD<Risen> risen) {
    Shared<Fronts> shared = fronts;
    JavaRDD<Message> copies =
        Tasks.route(
            incoming.flatMapToPair(x -> shared.get().toStrips(x.box(), x)),
            shared.get().partitions(),
            "Downward pass");
    JavaRDD<Placed<Matrix>> terms =
        operators.zipPartitions(
            copies,
            (strips, messages) -> {
              Message x = Tasks.only(messages);
              List<Placed<Matrix>> sent = new ArrayList<>();
              if (x != null) {
                Placed<MergeStrip> own = Objects.requireNonNull(Tasks.only(strips));
                sent.add(
                    new Placed<>(
                        own.box, own.strip, own.value.down(shared.get().of(own.box), x.columns())));
                if (own.strip == 0) {
                  // The incoming data ride along, ahead of the terms.
                  sent.add(new Placed<>(own.box, -1, x.columns()));
                }
              }
              return sent.iterator();
            });
    return collect(terms)
        .zipPartitions(
            risen,
            (lists, rises) -> {
              List<Placed<Matrix>> all = Tasks.only(lists);
              Risen rise = Tasks.only(rises);
              if (all == null) {
                return Tasks.one(null);
              }
              Matrix inner =
                  all.stream().skip(1).map(Placed::value).reduce(Matrix::plus).orElseThrow();
              inner = inner.plus(rise == null ? null : rise.rise().inner());
              int box = all.get(0).box;
              return Message.toChildren(
                  box, shared.get().of(box).shared().split(all.get(0).value, inner));
            });
  }

  /** Each merge's terms in the order of their strips, so that a retry sums to the same bits. */
  private <T> JavaRDD<List<Placed<T>>> collect(JavaRDD<Placed<T>> terms) {
    return Tasks.route(
            terms.mapToPair(term -> new Tuple2<>(term.box, term)),
            fronts.get().merges(),
            "Applying a tiled merge")
        .mapPartitions(TiledLevel::sorted);
  }

  private static <T> Iterator<List<Placed<T>>> sorted(Iterator<Placed<T>> terms) {
    List<Placed<T>> all = new ArrayList<>();
    terms.forEachRemaining(all::add);
    all.sort(Comparator.comparingInt(Placed::strip));
    return Tasks.one(all.isEmpty() ? null : all);
  }

  @Override
  public Tally tally() {
    return operators
        .map(strip -> new Tally(strip.value.bytes(), strip.value.condition()))
        .reduce(Tally::plus);
  }
}
