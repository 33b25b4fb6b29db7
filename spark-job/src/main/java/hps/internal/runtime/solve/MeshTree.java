package hps.internal.runtime.solve;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainPartition;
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
public record MeshTree(Shared<MeshLeaves> leaves, MergeTree tree) implements AutoCloseable {

  /** Builds the operators. {@link CachedBuild#tree} says what may be given of an earlier build. */
  public static MeshTree build(
      JavaSparkContext spark,
      MeshLeaves leaves,
      BuildPlan plan,
      @Nullable JavaRDD<List<ReusableBox>> earlier) {
    Shared<MeshLeaves> shared = new Shared<>(spark, leaves);
    return new MeshTree(shared, CachedBuild.tree(spark, new TreeLayout(shared, plan), earlier));
  }

  public static MeshTree build(JavaSparkContext spark, Discretization d, BuildPlan plan) {
    return build(spark, MeshLeaves.of(d, plan.depth()), plan, null);
  }

  public JavaSparkContext spark() {
    return tree.spark();
  }

  public Discretization discretization() {
    return leaves.get().discretization();
  }

  public DomainPartition partition() {
    return leaves.get().partition();
  }

  /** Brings values on the leaves of another tree of the same mesh to the subtrees of this one. */
  public JavaRDD<Map<Cell, Matrix>> valuesFrom(MeshTree other, JavaRDD<Map<Cell, Matrix>> values) {
    if (other.partition().equals(partition())) {
      return values;
    }
    Shared<MeshLeaves> shared = leaves;
    JavaPairRDD<Integer, Tuple2<Cell, Matrix>> keyed =
        values.flatMapToPair(
            all ->
                SparkJobs.lazily(
                    all.entrySet().iterator(),
                    own ->
                        new Tuple2<>(
                            shared.get().partition().regionOf(own.getKey()),
                            new Tuple2<>(own.getKey(), own.getValue()))));
    return SparkJobs.route(keyed, subtrees())
        .mapPartitions(
            arrived -> {
              Map<Cell, Matrix> all = new HashMap<>();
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
