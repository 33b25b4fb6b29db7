package hps.internal.runtime.bench;

import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import java.util.Locale;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One timed build and one timed solve on every leaf.
 *
 * @param error against the closed form, from a further solve that is not timed; NaN if not asked
 */
record TimedRun(long unknowns, double build, double solve, long bytes, double error) {

  static TimedRun of(JavaSparkContext spark, ProblemBuilder builder, boolean withError) {
    Problem problem = builder.build();
    // Otherwise the last trial's operators would be collected on this one's time.
    System.gc();
    long start = System.nanoTime();
    try (Solver solver = Hps.on(spark).build(problem)) {
      double build = secondsSince(start);
      double solve = seconds(() -> solver.solve().close());
      double error = Double.NaN;
      if (withError) {
        try (Solution checked = solver.solve(problem.toBuilder().exact("u").build())) {
          error = checked.error().orElseThrow();
        }
      }
      return new TimedRun(solver.unknowns(), build, solve, solver.operatorBytes(), error);
    }
  }

  double total() {
    return build + solve;
  }

  @Override
  public String toString() {
    return String.format(
            Locale.ROOT,
            "N = %,d, build %.2f s, solve %.2f s, operators %.0f MB",
            unknowns,
            build,
            solve,
            (double) bytes / 1e6)
        + (Double.isNaN(error) ? "" : String.format(Locale.ROOT, ", error %.1e", error));
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return secondsSince(start);
  }

  /** The least of some runs, for work that is short enough to be disturbed. */
  static double best(int runs, Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (int k = 0; k < runs; k++) {
      best = Math.min(best, seconds(work));
    }
    return best;
  }

  static double secondsSince(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }
}
