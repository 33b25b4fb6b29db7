package hps.internal.runtime.tree;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.IndexedRows;
import hps.internal.elimination.tile.InverseStrip;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.FaceData.Siblings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Tiled merges from a store of format version 1 or 2, whose operators lie in {@link InverseStrip}s.
 * A pass sends its vectors to every strip.
 *
 * @param firstStrips the partition of each merge's first strip, and then the number of partitions
 */
@SuppressWarnings("serial")
public record StripLevel(
    Shared<LevelFronts> fronts, List<Integer> firstStrips, JavaRDD<OfTile<InverseStrip>> operators)
    implements TreeLevel {

  /** A copy of each message for every strip of a merge, which is so many levels above its box. */
  private JavaRDD<FaceData> toStrips(JavaRDD<FaceData> messages, int levels, String stage) {
    List<Integer> first = firstStrips;
    var keyed =
        messages.flatMapToPair(
            own ->
                IntStream.range(
                        first.get(own.box() >> levels), first.get((own.box() >> levels) + 1))
                    .mapToObj(partition -> new Tuple2<>(partition, own))
                    .iterator());
    return SparkJobs.route(keyed, operators.getNumPartitions(), stage);
  }

  @Override
  public JavaRDD<UpwardMerge> up(JavaRDD<FaceData> children, boolean transposed) {
    Shared<LevelFronts> shared = fronts;
    JavaRDD<Siblings> pairs =
        toStrips(children, 1, "Upward pass")
            .mapPartitions(messages -> SparkJobs.one(Siblings.of(messages)));
    return collect(
            SparkJobs.zip(operators, pairs, (own, two) -> term(shared.get(), own, two, transposed)))
        .map(all -> new UpwardMerge(all.get(0).box(), sum(all, ParticularSolution::plus)));
  }

  private static OfTile<ParticularSolution> term(
      LevelFronts fronts, OfTile<InverseStrip> own, Siblings two, boolean transposed) {
    Front front = fronts.of(own.box());
    List<IndexedRows> halves = new ArrayList<>();
    if (two.a() != null) {
      halves.add(front.place(0, two.a()));
    }
    if (two.b() != null) {
      halves.add(front.place(1, two.b()));
    }
    Matrix gathered = IndexedRows.sum(halves, front.size());
    return own.with(
        transposed
            ? own.value().upTransposed(front, gathered, own.tile() == 0)
            : own.value().up(front, gathered, own.tile() == 0));
  }

  private static <T> T sum(List<OfTile<T>> terms, BinaryOperator<T> plus) {
    return terms.stream().map(OfTile::value).reduce(plus).orElseThrow();
  }

  @Override
  public JavaRDD<FaceData> down(
      JavaRDD<FaceData> incoming, JavaRDD<UpwardMerge> upward, boolean transposed) {
    Shared<LevelFronts> shared = fronts;
    JavaRDD<FaceData> copies = toStrips(incoming, 0, "Downward pass");
    var terms =
        SparkJobs.zip(
            operators, copies, (own, x) -> terms(shared.get(), own, x.columns(), transposed));
    return collect(terms.flatMap(List::iterator))
        .zipPartitions(
            upward,
            (lists, rises) -> {
              List<OfTile<Matrix>> all = SparkJobs.only(lists);
              UpwardMerge rise = SparkJobs.only(rises);
              if (all == null) {
                return SparkJobs.one(null);
              }
              Matrix inner = sum(all.subList(1, all.size()), Matrix::plus);
              inner = inner.plus(rise == null ? null : rise.rise().inner());
              int box = all.get(0).box();
              return FaceData.toChildren(
                  box, shared.get().of(box).shared().split(all.get(0).value(), inner));
            });
  }

  /** The incoming data ride along with the first strip's term, ahead of it. */
  private static List<OfTile<Matrix>> terms(
      LevelFronts fronts, OfTile<InverseStrip> own, Matrix incoming, boolean transposed) {
    Front front = fronts.of(own.box());
    OfTile<Matrix> term =
        own.with(
            transposed
                ? own.value().downTransposed(front, incoming)
                : own.value().down(front, incoming));
    return own.tile() == 0 ? List.of(new OfTile<>(own.box(), -1, incoming), term) : List.of(term);
  }

  /** Each merge's terms in the order of their strips, so that a retry sums to the same bits. */
  private <T> JavaRDD<List<OfTile<T>>> collect(JavaRDD<OfTile<T>> terms) {
    return SparkJobs.route(
            terms.mapToPair(term -> new Tuple2<>(term.box(), term)),
            fronts.get().merges(),
            "Applying a tiled merge")
        .mapPartitions(StripLevel::sorted);
  }

  private static <T> Iterator<List<OfTile<T>>> sorted(Iterator<OfTile<T>> terms) {
    List<OfTile<T>> all = new ArrayList<>();
    terms.forEachRemaining(all::add);
    all.sort(Comparator.comparingInt(OfTile::tile));
    return SparkJobs.one(all.isEmpty() ? null : all);
  }

  @Override
  public List<JavaRDD<?>> cached() {
    return List.of(operators);
  }

  @Override
  public FactorStatistics statistics() {
    return operators
        .map(strip -> new FactorStatistics(strip.value().bytes(), strip.value().condition()))
        .reduce(FactorStatistics::plus);
  }
}
