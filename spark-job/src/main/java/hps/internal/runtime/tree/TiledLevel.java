package hps.internal.runtime.tree;

import hps.internal.elimination.tile.IndexedRows;
import hps.internal.elimination.tile.StepFactors;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Merges whose factors lie in tiles across tasks. Each pass is one triangular solve.
 *
 * @param factors for each step, with a partition for each tile
 */
@SuppressWarnings("serial")
public record TiledLevel(Shared<LevelFronts> fronts, List<JavaRDD<StepFactors>> factors)
    implements TreeLevel {

  @Override
  public JavaRDD<UpwardMerge> up(JavaRDD<FaceData> children, boolean transposed) {
    LaneExchange lanes = new LaneExchange(fronts, true, transposed);
    var first =
        children.flatMapToPair(
            h ->
                lanes.addressed(
                    h.box() / 2,
                    h.box() % 2,
                    lanes.of(h.box() / 2).beginForward(h.box() % 2, h.columns())));
    return lanes
        .run(first, factors)
        .map(all -> new UpwardMerge(all.box(), lanes.of(all.box()).endForward(all.columns())));
  }

  @Override
  public JavaRDD<FaceData> down(
      JavaRDD<FaceData> incoming, JavaRDD<UpwardMerge> upward, boolean transposed) {
    LaneExchange lanes = new LaneExchange(fronts, false, transposed);
    var first =
        SparkJobs.lazy(upward)
            .zipPartitions(
                DownwardStep.arriving(incoming, upward.getNumPartitions()),
                (rises, arrived) -> {
                  FaceData x = SparkJobs.only(arrived);
                  if (x == null) {
                    return Collections.<Tuple2<Integer, OfTile<IndexedRows>>>emptyIterator();
                  }
                  UpwardMerge risen = SparkJobs.only(rises);
                  Matrix inner = risen == null ? null : risen.rise().inner();
                  return lanes.addressed(
                      x.box(), 0, lanes.of(x.box()).beginBackward(x.columns(), inner));
                })
            .mapToPair(pair -> pair);
    return lanes
        .run(first, factors)
        .flatMap(
            all -> FaceData.toChildren(all.box(), lanes.of(all.box()).endBackward(all.columns())));
  }

  @Override
  public List<JavaRDD<?>> cached() {
    return List.copyOf(factors);
  }

  @Override
  public FactorStatistics statistics() {
    return SparkJobs.union(factors)
        .map(own -> FactorStatistics.of(own))
        .reduce(FactorStatistics::plus);
  }
}
