package hps.internal.runtime.solve;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.discretization.scheme.Scheme;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.ReusableBox;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.tree.CachedBuild;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.TreeLayout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A tree that was built on a mesh, with that mesh. */
@SuppressWarnings("serial")
public record MeshTree(Shared<? extends PartitionedLeaves> leaves, MergeTree tree)
    implements AutoCloseable {

  /** Builds the operators. {@link CachedBuild#tree} says what may be given of an earlier build. */
  public static MeshTree build(
      JavaSparkContext spark,
      PartitionedLeaves leaves,
      BuildPlan plan,
      @Nullable JavaRDD<List<ReusableBox>> earlier) {
    Shared<? extends PartitionedLeaves> shared = new Shared<>(spark, leaves);
    return new MeshTree(shared, CachedBuild.tree(spark, new TreeLayout(shared, plan), earlier));
  }

  public static MeshTree build(JavaSparkContext spark, DiscreteOperator d, BuildPlan plan) {
    return build(spark, d.partitioned(plan.depth()), plan, null);
  }

  public JavaSparkContext spark() {
    return tree.spark();
  }

  public DiscreteOperator discretization() {
    return leaves.get().discretization();
  }

  public Scheme scheme() {
    return Scheme.of(discretization());
  }

  /** Its leaves, for a feature that only the plane has; in space that is refused by name. */
  @SuppressWarnings("unchecked")
  public Shared<MeshLeaves> inPlane(PlaneFeature wanted) {
    discretization().inPlane(wanted);
    return (Shared<MeshLeaves>) leaves;
  }

  /** Brings values on the leaves of another tree of the same mesh to the subtrees of this one. */
  public JavaRDD<Map<LeafId, Matrix>> valuesFrom(
      MeshTree other, JavaRDD<Map<LeafId, Matrix>> values) {
    if (other.leaves.get().isDividedAs(leaves.get())) {
      return values;
    }
    Shared<? extends PartitionedLeaves> shared = leaves;
    JavaPairRDD<Integer, Tuple2<LeafId, Matrix>> keyed =
        values.flatMapToPair(
            all ->
                SparkJobs.lazily(
                    all.entrySet().iterator(),
                    own ->
                        new Tuple2<>(
                            shared.get().subtreeOf(own.getKey()),
                            new Tuple2<>(own.getKey(), own.getValue()))));
    return SparkJobs.route(keyed, subtrees())
        .mapPartitions(
            arrived -> {
              Map<LeafId, Matrix> all = new HashMap<>();
              arrived.forEachRemaining(own -> all.put(own._1(), own._2()));
              return SparkJobs.one(all);
            });
  }

  public BuildPlan plan() {
    return tree.layout().plan();
  }

  public int subtrees() {
    return tree.layout().subtrees();
  }

  /** The most that any factorization magnifies rounding errors. */
  public double condition() {
    return tree.statistics().condition();
  }

  public long bytes() {
    return tree.statistics().bytes();
  }

  @Override
  public void close() {
    tree.close();
  }
}
