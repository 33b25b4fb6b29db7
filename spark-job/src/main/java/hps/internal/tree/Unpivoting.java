package hps.internal.tree;

import hps.internal.dense.Blocks;
import hps.internal.tile.Front;
import hps.internal.tile.MergeStrip;
import hps.internal.tile.MergeStrip.Inverse;
import hps.internal.tree.TiledLevel.Placed;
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
final class Unpivoting {
  private Unpivoting() {}

  static JavaRDD<Placed<MergeStrip>> of(JavaRDD<Placed<MergeStrip>> strips, Shared<Fronts> fronts) {
    JavaRDD<Inverse> dealt =
        Tasks.route(
            strips.flatMapToPair(
                own ->
                    own.value().inverse().stream()
                        .flatMap(panel -> deal(fronts.get(), own.box(), panel).stream())
                        .iterator()),
            fronts.get().partitions(),
            "Sorting columns for the store");
    return strips.zipPartitions(dealt, Unpivoting::regrouped);
  }

  private static List<Tuple2<Integer, Inverse>> deal(Fronts fronts, int box, Inverse panel) {
    Front front = fronts.of(box);
    int width = front.innerWidth() * front.order();
    List<Tuple2<Integer, Inverse>> parts = new ArrayList<>();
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
                      new Inverse(rows, Blocks.gatherColumns(panel.columns(), columns))));
            });
    return parts;
  }

  private static Iterator<Placed<MergeStrip>> regrouped(
      Iterator<Placed<MergeStrip>> partition, Iterator<Inverse> arriving) {
    Placed<MergeStrip> own = Objects.requireNonNull(Tasks.only(partition));
    List<Inverse> inverse = new ArrayList<>();
    arriving.forEachRemaining(inverse::add);
    inverse.sort(Comparator.comparingInt(part -> part.rows()[0]));
    MergeStrip strip = new MergeStrip(inverse, own.value().response(), own.value().condition());
    return Tasks.one(new Placed<>(own.box(), own.strip(), strip));
  }
}
