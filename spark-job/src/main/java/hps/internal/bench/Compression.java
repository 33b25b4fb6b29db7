package hps.internal.bench;

import hps.internal.engine.BuiltOperator;
import hps.internal.engine.Cases;
import hps.internal.engine.Cluster;
import hps.internal.engine.Fields;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.LeafBuild;
import hps.internal.mesh.Cell;
import hps.internal.model.Study;
import hps.internal.plan.BuildPlan;
import hps.internal.plan.Planner;
import hps.internal.plan.Resources;
import hps.internal.tree.Layout;
import hps.internal.tree.Shared;
import hps.internal.tree.Tasks;
import hps.internal.tree.TreeBuild;
import hps.problem.Internals;
import hps.problem.ProblemBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Compressed merges, on an operator whose solution does not oscillate. The largest sizes could not
 * keep their leaves' factorizations, so none does: the operators are then those of the merges, and
 * every size does the same kind of work.
 */
@SuppressWarnings("serial")
final class Compression {
  private static final double TOLERANCE = 1e-10;

  /** The leaves' share of a larger build is scaled up from this many along a side. */
  private static final int MOST_TIMED_LEAVES = 256;

  private Compression() {}

  static void againstDense(Bench bench) {
    try (JavaSparkContext spark = warm(bench)) {
      for (int n = Math.min(32, bench.leaves()); n <= 4 * bench.leaves(); n *= 2) {
        Trial dense = trial(spark, Media.smooth(n), false);
        Trial compressed = trial(spark, Media.smooth(n).compression(TOLERANCE), false);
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
    ProblemBuilder dense = Media.variable(bench.leaves()).estimate(true);
    ProblemBuilder compressed =
        Media.variable(bench.leaves()).estimate(true).compression(TOLERANCE);
    try (JavaSparkContext spark = bench.warm(null)) {
      Trial.of(
          spark, Media.variable(bench.leaves() / 3).estimate(true).compression(TOLERANCE), false);
      Trial small = Trial.of(spark, compressed, true);
      Trial large = Trial.of(spark, dense, true);
      bench.print("dense: %s", large);
      bench.print("compressed: %s; %.2f times the time", small, small.total() / large.total());
    }
  }

  static void growth(Bench bench) {
    List<Trial> trials = new ArrayList<>();
    try (JavaSparkContext spark = warm(bench)) {
      for (int n = bench.leaves(); n <= 8 * bench.leaves(); n *= 2) {
        trials.add(trial(spark, Media.smooth(n).compression(TOLERANCE).exact("u"), true));
        bench.print("%s", trials.get(trials.size() - 1));
      }
    }
    Growth.printExponents(bench, trials);
  }

  private static JavaSparkContext warm(Bench bench) {
    JavaSparkContext spark = bench.starter().apply(null);
    trial(spark, Media.smooth(bench.leaves() / 2), false);
    trial(spark, Media.smooth(bench.leaves()).compression(TOLERANCE).exact("u"), true);
    return spark;
  }

  static Trial trial(JavaSparkContext spark, ProblemBuilder problem, boolean solved) {
    Study study = Internals.study(problem.build());
    System.gc();
    long start = System.nanoTime();
    Discretization d = discretize(study);
    Resources given = Cluster.resources(spark, study.solver());
    // With no memory for storage and no limit to the disk, a plan drops the leaves and no merge.
    BuildPlan plan =
        Planner.plan(
            d,
            new Resources(given.slots(), given.taskMemory(), 0, Long.MAX_VALUE, given.subtrees()));
    try (BuiltOperator operator =
        new BuiltOperator(
            TreeBuild.build(spark, Layout.of(d, plan)), study.solver(), given, List.of())) {
      double build = Trial.secondsSince(start);
      long bytes = operator.tree().tally().bytes();
      if (!solved) {
        return new Trial(d.unknowns(), build, Double.NaN, bytes, Double.NaN);
      }
      try (Fields fields = Fields.solve(operator, Cases.of(study.variants().get(0)))) {
        return new Trial(
            d.unknowns(),
            build,
            Trial.secondsSince(start) - build,
            bytes,
            Objects.requireNonNull(fields.verdict().error()));
      }
    }
  }

  private static Discretization discretize(Study study) {
    return BuiltOperator.discretize(study.variants().get(0).operator(), study.solver());
  }

  /** The time to build every leaf, and merge none. */
  private static double leafSeconds(JavaSparkContext spark, int leaves) {
    int timed = Math.min(leaves, MOST_TIMED_LEAVES);
    Shared<Discretization> shared =
        new Shared<>(spark, discretize(Internals.study(Media.smooth(timed).build())));
    int tasks = spark.defaultParallelism();
    double seconds =
        Trial.seconds(
            () ->
                Tasks.indices(spark, tasks)
                    .foreach(
                        task -> {
                          Discretization d = shared.get();
                          List<Cell> cells = d.mesh().leavesIn(d.mesh().everywhere());
                          for (int k = task; k < cells.size(); k += tasks) {
                            new LeafBuild(d, cells.get(k)).run();
                          }
                        }));
    return seconds * Math.pow((double) leaves / timed, 2);
  }
}
