package hps.internal.runtime.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaSparkContext;

/** How the cost grows with the size of the problem, and with the order. */
final class GrowthSuite {
  private static final int[] ORDERS = {12, 16, 20, 24, 28};

  /** For each of those orders, the phases across a leaf that leave about seven digits and ten. */
  private static final double[][] RADIANS_PER_LEAF = {
    {7.2, 4.3}, {12.3, 8.3}, {17.7, 12.6}, {23.5, 17.5}, {29.5, 22.8}
  };

  private GrowthSuite() {}

  static void withSize(Bench bench) {
    List<TimedRun> trials = new ArrayList<>();
    try (JavaSparkContext spark = bench.warm(null)) {
      for (int n = Math.min(16, bench.leaves()); n <= 2 * bench.leaves(); n *= 2) {
        trials.add(TimedRun.of(spark, BenchProblems.variable(n), false));
        bench.print("%s", trials.get(trials.size() - 1));
      }
    }
    printExponents(bench, trials);
  }

  static void printExponents(Bench bench, List<TimedRun> trials) {
    bench.print(
        "fitted exponents: build %.2f, solve %.2f, operators %.2f",
        exponent(trials, TimedRun::build),
        exponent(trials, TimedRun::solve),
        exponent(trials, TimedRun::bytes));
  }

  /** The least-squares slope against the unknowns, in logarithms. */
  static double exponent(List<TimedRun> trials, ToDoubleFunction<TimedRun> measure) {
    double mean =
        trials.stream().mapToDouble(t -> Math.log((double) t.unknowns())).average().orElseThrow();
    ToDoubleFunction<TimedRun> offset = t -> Math.log((double) t.unknowns()) - mean;
    return trials.stream()
            .mapToDouble(t -> offset.applyAsDouble(t) * Math.log(measure.applyAsDouble(t)))
            .sum()
        / trials.stream().mapToDouble(t -> Math.pow(offset.applyAsDouble(t), 2)).sum();
  }

  /** For each order, the time to seven digits and to ten, with the leaves of each kind. */
  static void withOrder(Bench bench) {
    double k = BenchProblems.WAVENUMBER_PER_LEAF * bench.leaves() / 2;
    try (JavaSparkContext spark = bench.warm(null)) {
      for (int n = 0; n < ORDERS.length; n++) {
        for (double phase : RADIANS_PER_LEAF[n]) {
          int count = (int) Math.ceil(k / phase);
          TimedRun gentle =
              TimedRun.of(spark, BenchProblems.variable(count, ORDERS[n], k).estimate(true), true);
          TimedRun general =
              TimedRun.of(
                  spark, BenchProblems.unseparable(count, ORDERS[n], k).estimate(true), false);
          bench.print(
              "order %d, %d leaves each way: error %.1e in %.2f s, or %.2f s with an LU on each leaf",
              ORDERS[n], count, gentle.error(), gentle.total(), general.total());
        }
      }
    }
  }
}
