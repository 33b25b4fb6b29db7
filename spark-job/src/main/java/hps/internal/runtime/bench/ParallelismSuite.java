package hps.internal.runtime.bench;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.plan.Resources;
import hps.internal.elimination.subtree.Retention;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Cluster;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaSparkContext;

/** What more cores give, and what more processes and tiles cost. */
final class ParallelismSuite {
  private ParallelismSuite() {}

  static void ofCoresAndProcesses(Bench bench) {
    TimedRun one = large(bench, "local[1]");
    TimedRun two = large(bench, "local[2]");
    TimedRun apart = large(bench, "local-cluster[2,1,5120]");
    bench.print("one task at a time: %s", one);
    bench.print("two: %s; the build is %.2f times as fast", two, one.build() / two.build());
    bench.print(
        "two executor processes: %s; %.2f times the time", apart, apart.total() / two.total());
  }

  private static TimedRun large(Bench bench, String master) {
    try (JavaSparkContext spark = bench.warm(master)) {
      return TimedRun.of(spark, BenchProblems.variable(bench.leaves()), false);
    }
  }

  static void ofTiles(Bench bench) {
    try (JavaSparkContext spark = bench.warm(null)) {
      topMerge(spark, bench.leaves() / 2, 1);
      for (int leaves : List.of(bench.leaves(), 2 * bench.leaves())) {
        Times whole = topMerge(spark, leaves, 0);
        Times tiled = topMerge(spark, leaves, 1);
        bench.print(
            "%d x %1$d leaves: the top merge %.2f s whole and %.2f s tiled, %.2f times; the build %.1f s and %.1f s, %.2f times",
            leaves,
            whole.merge,
            tiled.merge,
            tiled.merge / whole.merge,
            whole.build,
            tiled.build,
            tiled.build / whole.build);
      }
    }
  }

  /** The merge is timed from its two maps in their shuffle files. */
  record Times(double merge, double build) {}

  /** In a constant medium, where the top merge has the largest share. */
  static Times topMerge(JavaSparkContext spark, int leaves, int tiledDepth) {
    Study study = StudyReader.studyOf(BenchProblems.constant(leaves).build());
    DiscreteOperator d = CompressionSuite.discretize(study);
    Resources resources = Cluster.of(spark).resources(study.solver());
    BuildPlan plan =
        new BuildPlan(2, tiledDepth, Retention.ALL, resources.slots(), resources.taskMemory());
    JobClock clock = new JobClock("depth 0");
    spark.sc().addSparkListener(clock);

    double build = TimedRun.seconds(() -> MeshTree.build(spark, d, plan).close());
    try {
      spark.sc().listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException("Spark has not reported its jobs", e);
    }
    spark.sc().removeSparkListener(clock);
    return new Times(clock.seconds(), build);
  }
}
