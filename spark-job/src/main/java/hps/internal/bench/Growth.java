package hps.internal.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaSparkContext;

/** How the cost grows with the size of the problem, and with the order. */
final class Growth {
  private static final int[] ORDERS = {12, 16, 20, 24, 28};

  /** For each of those orders, the phases across a leaf that leave about seven digits and ten. */
  private static final double[][] RADIANS_PER_LEAF = {
    {7.2, 4.3}, {12.3, 8.3}, {17.7, 12.6}, {23.5, 17.5}, {29.5, 22.8}
  };

  private Growth() {}

  static void withSize(Bench bench) {
    List<Trial> trials = new ArrayList<>();
    try (JavaSparkContext spark = bench.warm(null)) {
      for (int n = Math.min(16, bench.leaves()); n <= 2 * bench.leaves(); n *= 2) {
        trials.add(Trial.of(spark, Media.variable(n), false));
        bench.print("%s", trials.get(trials.size() - 1));
      }
    }
    printExponents(bench, trials);
  }

  static void printExponents(Bench bench, List<Trial> trials) {
    bench.print(
        "fitted exponents: build %.2f, solve %.2f, operators %.2f",
        exponent(trials, Trial::build),
        exponent(trials, Trial::solve),
        exponent(trials, Trial::bytes));
  }

  /** The least-squares slope against the unknowns, in logarithms. */
  static double exponent(List<Trial> trials, ToDoubleFunction<Trial> measure) {
    double mean =
        trials.stream().mapToDouble(t -> Math.log((double) t.unknowns())).average().orElseThrow();
    ToDoubleFunction<Trial> offset = t -> Math.log((double) t.unknowns()) - mean;
    return trials.stream()
            .mapToDouble(t -> offset.applyAsDouble(t) * Math.log(measure.applyAsDouble(t)))
            .sum()
        / trials.stream().mapToDouble(t -> Math.pow(offset.applyAsDouble(t), 2)).sum();
  }

  /** For each order, the time to seven digits and to ten, with the leaves of each kind. */
  static void withOrder(Bench bench) {
    double k = Media.WAVENUMBER_PER_LEAF * bench.leaves() / 2;
    try (JavaSparkContext spark = bench.warm(null)) {
      for (int n = 0; n < ORDERS.length; n++) {
        for (double phase : RADIANS_PER_LEAF[n]) {
          int count = (int) Math.ceil(k / phase);
          Trial gentle = Trial.of(spark, Media.variable(count, ORDERS[n], k).estimate(true), true);
          Trial general =
              Trial.of(spark, Media.unseparable(count, ORDERS[n], k).estimate(true), false);
          bench.print(
              "order %d, %d leaves each way: error %.1e in %.2f s, or %.2f s with an LU on each leaf",
              ORDERS[n], count, gentle.error(), gentle.total(), general.total());
        }
      }
    }
  }
}
