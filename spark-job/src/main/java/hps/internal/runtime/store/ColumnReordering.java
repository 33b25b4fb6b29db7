package hps.internal.runtime.store;

import hps.internal.elimination.tile.FactoredStrip;
import hps.internal.elimination.tile.FactoredStrip.InverseColumns;
import hps.internal.elimination.tile.Front;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.LevelFronts;
import hps.internal.runtime.tree.TiledLevel.OfStrip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Which columns of the inverse a strip ends up with depends on the pivots, and so on rounding. This
 * deals them out by their number instead, so that strips from different eliminations fit together.
 */
@SuppressWarnings("serial")
final class ColumnReordering {
  private ColumnReordering() {}

  static JavaRDD<OfStrip<FactoredStrip>> of(
      JavaRDD<OfStrip<FactoredStrip>> strips, Shared<LevelFronts> fronts) {
    JavaRDD<InverseColumns> dealt =
        SparkJobs.route(
            strips.flatMapToPair(
                own ->
                    own.value().inverse().stream()
                        .flatMap(panel -> deal(fronts.get(), own.box(), panel).stream())
                        .iterator()),
            fronts.get().partitions(),
            "Sorting columns for the store");
    return strips.zipPartitions(dealt, ColumnReordering::regrouped);
  }

  private static List<Tuple2<Integer, InverseColumns>> deal(
      LevelFronts fronts, int box, InverseColumns panel) {
    Front front = fronts.of(box);
    int width = front.innerWidth() * front.faceSize();
    List<Tuple2<Integer, InverseColumns>> parts = new ArrayList<>();
    IntStream.range(0, panel.rows().length)
        .boxed()
        .collect(Collectors.groupingBy(column -> front.stripOf(panel.rows()[column] / width)))
        .forEach(
            (strip, own) -> {
              int[] columns = own.stream().mapToInt(column -> column).toArray();
              int[] rows = Arrays.stream(columns).map(column -> panel.rows()[column]).toArray();
              parts.add(
                  new Tuple2<>(
                      fronts.partition(box, strip),
                      new InverseColumns(
                          rows, MatrixBlocks.gatherColumns(panel.columns(), columns))));
            });
    return parts;
  }

  private static Iterator<OfStrip<FactoredStrip>> regrouped(
      Iterator<OfStrip<FactoredStrip>> partition, Iterator<InverseColumns> arriving) {
    OfStrip<FactoredStrip> own = Objects.requireNonNull(SparkJobs.only(partition));
    List<InverseColumns> inverse = new ArrayList<>();
    arriving.forEachRemaining(inverse::add);
    inverse.sort(Comparator.comparingInt(part -> part.rows()[0]));
    var strip = new FactoredStrip(inverse, own.value().response(), own.value().condition());
    return SparkJobs.one(own.with(strip));
  }
}
