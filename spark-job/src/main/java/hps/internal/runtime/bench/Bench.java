package hps.internal.runtime.bench;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * What every suite works with.
 *
 * @param starter starts Spark with a master, or with the user's for null
 * @param leaves along a side of the large problem; the medium one has half as many
 */
public record Bench(
    Function<@Nullable String, JavaSparkContext> starter, PrintWriter out, int leaves) {
  private static final int WARM_UP_LEAVES = 48;

  /** Spark, after enough work for the compiler to have seen all of the solver. */
  JavaSparkContext warm(@Nullable String master) {
    JavaSparkContext spark = starter.apply(master);
    TimedRun.of(
        spark, BenchProblems.variable(Math.min(leaves, WARM_UP_LEAVES)).estimate(true), true);
    return spark;
  }

  /** One line of JSON, for comparisons between processes. */
  public void single(int order, double wavenumber) {
    try (JavaSparkContext spark = warm(null)) {
      TimedRun trial = TimedRun.of(spark, BenchProblems.variable(leaves, order, wavenumber), true);
      print(
          "{\"unknowns\": %d, \"build\": %.3f, \"seconds\": %.3f, \"error\": %.3e}",
          trial.unknowns(), trial.build(), trial.total(), trial.error());
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void print(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
    out.flush();
  }
}
