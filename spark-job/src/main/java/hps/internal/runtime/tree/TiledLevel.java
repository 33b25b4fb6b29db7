package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.tile.FactoredStrip;
import hps.internal.elimination.tile.Front;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.FaceData.Siblings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BinaryOperator;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges whose operators lie in strips across tasks. A pass sends its vectors to every strip. */
@SuppressWarnings("serial")
public record TiledLevel(Shared<LevelFronts> fronts, JavaRDD<OfStrip<FactoredStrip>> operators)
    implements TreeLevel {

  /** Something of one strip of a merge. */
  public record OfStrip<T>(int box, int strip, T value) implements Serializable {
    public <U> OfStrip<U> with(U other) {
      return new OfStrip<>(box, strip, other);
    }
  }

  @Override
  public JavaRDD<UpwardMerge> up(JavaRDD<FaceData> children) {
    Shared<LevelFronts> shared = fronts;
    var keyed = children.flatMapToPair(h -> shared.get().toStrips(h.box() / 2, h));
    JavaRDD<Siblings> pairs =
        SparkJobs.route(keyed, shared.get().partitions(), "Upward pass")
            .mapPartitions(messages -> SparkJobs.one(Siblings.of(messages)));
    return collect(SparkJobs.zip(operators, pairs, (own, two) -> term(shared.get(), own, two)))
        .map(all -> new UpwardMerge(all.get(0).box, sum(all, ParticularSolution::plus)));
  }

  private static OfStrip<ParticularSolution> term(
      LevelFronts fronts, OfStrip<FactoredStrip> own, Siblings two) {
    Front front = fronts.of(own.box);
    Matrix gathered = FactoredStrip.gather(front, two.a(), two.b());
    return own.with(own.value.up(front, gathered, own.strip == 0));
  }

  private static <T> T sum(List<OfStrip<T>> terms, BinaryOperator<T> plus) {
    return terms.stream().map(OfStrip::value).reduce(plus).orElseThrow();
  }

  @Override
  public JavaRDD<FaceData> down(JavaRDD<FaceData> incoming, JavaRDD<UpwardMerge> upward) {
    Shared<LevelFronts> shared = fronts;
    var keyed = incoming.flatMapToPair(x -> shared.get().toStrips(x.box(), x));
    JavaRDD<FaceData> copies = SparkJobs.route(keyed, shared.get().partitions(), "Downward pass");
    var terms = SparkJobs.zip(operators, copies, (own, x) -> terms(shared.get(), own, x.columns()));
    return collect(terms.flatMap(List::iterator))
        .zipPartitions(
            upward,
            (lists, rises) -> {
              List<OfStrip<Matrix>> all = SparkJobs.only(lists);
              UpwardMerge rise = SparkJobs.only(rises);
              if (all == null) {
                return SparkJobs.one(null);
              }
              Matrix inner = sum(all.subList(1, all.size()), Matrix::plus);
              inner = inner.plus(rise == null ? null : rise.rise().inner());
              int box = all.get(0).box;
              return FaceData.toChildren(
                  box, shared.get().of(box).shared().split(all.get(0).value, inner));
            });
  }

  /** The incoming data ride along with the first strip's term, ahead of it. */
  private static List<OfStrip<Matrix>> terms(
      LevelFronts fronts, OfStrip<FactoredStrip> own, Matrix incoming) {
    OfStrip<Matrix> term = own.with(own.value.down(fronts.of(own.box), incoming));
    return own.strip == 0 ? List.of(new OfStrip<>(own.box, -1, incoming), term) : List.of(term);
  }

  /** Each merge's terms in the order of their strips, so that a retry sums to the same bits. */
  private <T> JavaRDD<List<OfStrip<T>>> collect(JavaRDD<OfStrip<T>> terms) {
    return SparkJobs.route(
            terms.mapToPair(term -> new Tuple2<>(term.box, term)),
            fronts.get().merges(),
            "Applying a tiled merge")
        .mapPartitions(TiledLevel::sorted);
  }

  private static <T> Iterator<List<OfStrip<T>>> sorted(Iterator<OfStrip<T>> terms) {
    List<OfStrip<T>> all = new ArrayList<>();
    terms.forEachRemaining(all::add);
    all.sort(Comparator.comparingInt(OfStrip::strip));
    return SparkJobs.one(all.isEmpty() ? null : all);
  }

  @Override
  public FactorStatistics statistics() {
    return operators
        .map(strip -> new FactorStatistics(strip.value.bytes(), strip.value.condition()))
        .reduce(FactorStatistics::plus);
  }
}
