package hps.internal.bench;

import hps.internal.tree.Tasks;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/** The suites of {@code hps bench}. Each starts its own Spark. */
@SuppressWarnings("ImmutableEnumChecker")
public enum Suite {
  EFFICIENCY(Efficiency::ofOneSolve),
  RESOLVE(Efficiency::ofFurtherSolves),
  PARALLEL(Parallelism::ofCoresAndProcesses),
  TILES(Parallelism::ofTiles),
  GROWTH(Growth::withSize),
  ORDER(Growth::withOrder),
  CROSSOVER(Compression::againstDense),
  LINEAR(Compression::growth),
  WAVES(Compression::ofWaves),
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
      bench.print("%d empty tasks", Tasks.indices(spark, spark.defaultParallelism()).count());
    }
  }
}
