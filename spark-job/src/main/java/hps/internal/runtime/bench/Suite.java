package hps.internal.runtime.bench;

import hps.internal.runtime.spark.SparkJobs;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/** The suites of {@code hps bench}. Each starts its own Spark. */
@SuppressWarnings("ImmutableEnumChecker")
public enum Suite {
  EFFICIENCY(EfficiencySuite::ofOneSolve),
  RESOLVE(EfficiencySuite::ofFurtherSolves),
  PARALLEL(ParallelismSuite::ofCoresAndProcesses),
  TILES(ParallelismSuite::ofTiles),
  GROWTH(GrowthSuite::withSize),
  ORDER(GrowthSuite::withOrder),
  CROSSOVER(CompressionSuite::againstDense),
  LINEAR(CompressionSuite::growth),
  WAVES(CompressionSuite::ofWaves),
  DGEMM(bench -> bench.print("%.1f GFlop/s on all cores", Dgemm.rate())),
  EMPTY(Suite::emptyJob);

  private final Consumer<Bench> body;

  Suite(Consumer<Bench> body) {
    this.body = body;
  }

  public void run(Bench bench) {
    bench.print("%n%s", name().toLowerCase(Locale.ROOT));
    body.accept(bench);
  }

  /** What any program on Spark costs, for timing as a whole process. */
  private static void emptyJob(Bench bench) {
    try (JavaSparkContext spark = bench.starter().apply(null)) {
      bench.print("%d empty tasks", SparkJobs.indices(spark, spark.defaultParallelism()).count());
    }
  }
}
