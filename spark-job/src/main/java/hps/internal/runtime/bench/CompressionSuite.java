package hps.internal.runtime.bench;

import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.load.LoadCases;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.plan.Resources;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.cost.BuildPlanning;
import hps.internal.runtime.field.SolvedField;
import hps.internal.runtime.solve.MeshTree;
import hps.internal.runtime.spark.Cluster;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Compressed merges, on an operator whose solution does not oscillate. The largest sizes could not
 * keep their leaves' factorizations, so none does: the operators are then those of the merges, and
 * every size does the same kind of work.
 */
@SuppressWarnings("serial")
final class CompressionSuite {
  private static final double TOLERANCE = 1e-10;

  /** The leaves' share of a larger build is scaled up from this many along a side. */
  private static final int MOST_TIMED_LEAVES = 256;

  private CompressionSuite() {}

  static void againstDense(Bench bench) {
    try (JavaSparkContext spark = warm(bench)) {
      for (int n = Math.min(32, bench.leaves()); n <= 4 * bench.leaves(); n *= 2) {
        TimedRun dense = trial(spark, BenchProblems.smooth(n), false);
        TimedRun compressed = trial(spark, BenchProblems.smooth(n).compression(TOLERANCE), false);
        double leaves = leafSeconds(spark, n);
        bench.print(
            "N = %,d: leaves %.2f s; dense merges %.2f s, %.0f MB; compressed %.2f s, %.0f MB; %.2f times as fast, %.2f times as small",
            dense.unknowns(),
            leaves,
            dense.build() - leaves,
            (double) dense.bytes() / 1e6,
            compressed.build() - leaves,
            (double) compressed.bytes() / 1e6,
            (dense.build() - leaves) / (compressed.build() - leaves),
            (double) dense.bytes() / (double) compressed.bytes());
      }
    }
  }

  /** Where ranks are high, and there is little to gain but storage. */
  static void ofWaves(Bench bench) {
    ProblemBuilder dense = BenchProblems.variable(bench.leaves()).estimate(true);
    ProblemBuilder compressed =
        BenchProblems.variable(bench.leaves()).estimate(true).compression(TOLERANCE);
    try (JavaSparkContext spark = bench.warm(null)) {
      TimedRun.of(
          spark,
          BenchProblems.variable(bench.leaves() / 3).estimate(true).compression(TOLERANCE),
          false);
      TimedRun small = TimedRun.of(spark, compressed, true);
      TimedRun large = TimedRun.of(spark, dense, true);
      bench.print("dense: %s", large);
      bench.print("compressed: %s; %.2f times the time", small, small.total() / large.total());
    }
  }

  static void growth(Bench bench) {
    List<TimedRun> trials = new ArrayList<>();
    try (JavaSparkContext spark = warm(bench)) {
      for (int n = bench.leaves(); n <= 8 * bench.leaves(); n *= 2) {
        trials.add(trial(spark, BenchProblems.smooth(n).compression(TOLERANCE).exact("u"), true));
        bench.print("%s", trials.get(trials.size() - 1));
      }
    }
    GrowthSuite.printExponents(bench, trials);
  }

  private static JavaSparkContext warm(Bench bench) {
    JavaSparkContext spark = bench.starter().apply(null);
    trial(spark, BenchProblems.smooth(bench.leaves() / 2), false);
    trial(spark, BenchProblems.smooth(bench.leaves()).compression(TOLERANCE).exact("u"), true);
    return spark;
  }

  static TimedRun trial(JavaSparkContext spark, ProblemBuilder problem, boolean solved) {
    Study study = StudyReader.studyOf(problem.build());
    System.gc();
    long start = System.nanoTime();
    DiscreteOperator d = discretize(study);
    Resources given = Cluster.of(spark).resources(study.solver());
    // With no memory for storage and no limit to the disk, a plan drops the leaves and no merge.
    BuildPlan plan =
        BuildPlanning.plan(
            d,
            new Resources(given.slots(), given.taskMemory(), 0, Long.MAX_VALUE, given.subtrees()));
    try (FactoredOperator operator =
        new FactoredOperator(
            MeshTree.build(spark, d, plan), study.solver(), given, List.of(), false)) {
      double build = TimedRun.secondsSince(start);
      long bytes = operator.tree().bytes();
      if (!solved) {
        return new TimedRun(d.unknowns(), build, Double.NaN, bytes, Double.NaN);
      }
      var field = SolvedField.of(operator, LoadCases.of(study.variants().get(0)), null, true);
      field.release();
      return new TimedRun(
          d.unknowns(),
          build,
          TimedRun.secondsSince(start) - build,
          bytes,
          field.accuracySoFar().error());
    }
  }

  static DiscreteOperator discretize(Study study) {
    return FactoredOperator.discretize(study.variants().get(0).operator(), study.solver());
  }

  /** The time to build every leaf, and merge none. */
  private static double leafSeconds(JavaSparkContext spark, int leaves) {
    int timed = Math.min(leaves, MOST_TIMED_LEAVES);
    Shared<DiscreteOperator> shared =
        new Shared<>(spark, discretize(StudyReader.studyOf(BenchProblems.smooth(timed).build())));
    int tasks = spark.defaultParallelism();
    double seconds =
        TimedRun.seconds(
            () ->
                SparkJobs.indices(spark, tasks)
                    .foreach(task -> buildLeaves(shared.get(), task, tasks)));
    return seconds * Math.pow((double) leaves / timed, 2);
  }

  private static void buildLeaves(DiscreteOperator d, int first, int step) {
    PartitionedLeaves all = d.partitioned(0);
    List<? extends LeafId> cells = all.inSubtree(0);
    for (int k = first; k < cells.size(); k += step) {
      var unused = all.recipe(cells.get(k)).build().get();
    }
  }
}
