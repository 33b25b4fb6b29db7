package hps.internal.runtime.tree;

import hps.error.NoSolutionException;
import hps.internal.elimination.tile.FrontStrip;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.TiledLevel.OfStrip;
import java.util.Arrays;
import java.util.HashMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * A lost strip is eliminated again. On a processor that rounds differently it may meet other pivots
 * than the surviving strips did, and would then not fit them.
 */
@SuppressWarnings("serial")
public final class PivotCheck {
  private PivotCheck() {}

  /** Eliminated strips, each of which fails if its pivots are ever not those of its merge. */
  public static JavaRDD<OfStrip<FrontStrip>> in(
      JavaSparkContext spark, JavaRDD<OfStrip<FrontStrip>> strips, String name) {
    HashMap<Integer, Integer> byBox = new HashMap<>();
    SparkJobs.named(
            spark, name, () -> strips.map(own -> new Tuple2<>(own.box(), pivots(own))).collect())
        .forEach(strip -> byBox.put(strip._1(), strip._2()));
    return strips.map(
        own -> {
          if (pivots(own) != byBox.get(own.box())) {
            throw new NoSolutionException(
                "part of a tiled merge was lost, and the executor that built it again rounds"
                    + " differently from the others; run again with a store, or on processors of"
                    + " one kind");
          }
          return own;
        });
  }

  private static int pivots(OfStrip<FrontStrip> own) {
    return Arrays.hashCode(own.value().order());
  }
}
