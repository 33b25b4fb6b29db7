package hps.internal.runtime.tree;

import hps.internal.elimination.merge.MergeFactors;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.FaceData.Siblings;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Merges that each run in one task, dense or compressed. */
@SuppressWarnings("serial")
public record DenseLevel(JavaRDD<MergeFactors> operators) implements TreeLevel {

  @Override
  public JavaRDD<UpwardMerge> up(JavaRDD<FaceData> children, boolean transposed) {
    return SparkJobs.lazy(operators)
        .zipPartitions(
            SparkJobs.route(children.mapToPair(FaceData::toParent), operators.getNumPartitions()),
            (merges, messages) -> {
              Siblings two = Siblings.of(messages);
              return SparkJobs.one(
                  two == null
                      ? null
                      : new UpwardMerge(
                          two.parent(),
                          SparkJobs.only(merges).passes(transposed).up(two.a(), two.b())));
            });
  }

  @Override
  public JavaRDD<FaceData> down(
      JavaRDD<FaceData> incoming, JavaRDD<UpwardMerge> upward, boolean transposed) {
    return DownwardStep.join(operators, incoming, upward)
        .flatMap(
            step -> {
              Matrix inner = step.upward() == null ? null : step.upward().rise().inner();
              return FaceData.toChildren(
                  step.incoming().box(),
                  step.own().passes(transposed).down(step.incoming().columns(), inner));
            });
  }

  @Override
  public List<JavaRDD<?>> cached() {
    return List.of(operators);
  }

  @Override
  public FactorStatistics statistics() {
    return operators.map(merge -> FactorStatistics.of(merge)).reduce(FactorStatistics::plus);
  }
}
