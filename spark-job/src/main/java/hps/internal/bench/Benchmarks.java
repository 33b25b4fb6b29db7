package hps.internal.bench;

import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.internal.engine.BuiltOperator;
import hps.internal.leaf.Discretization;
import hps.internal.model.Study;
import hps.internal.plan.BuildPlan;
import hps.internal.sweep.Retention;
import hps.internal.tree.Layout;
import hps.internal.tree.TreeBuild;
import hps.problem.Internals;
import hps.problem.Points;
import hps.problem.Problem;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The suites of {@code hps bench}. Each starts its own Spark, and warms it up before it times. */
public final class Benchmarks {
  private static final int WARM_UP_LEAVES = 48;

  /** What can be run. */
  public enum Suite {
    EFFICIENCY,
    RESOLVE,
    PARALLEL,
    GROWTH,
    ORDER
  }

  private final Function<@Nullable String, JavaSparkContext> starter;
  private final PrintWriter out;
  private final int leaves;

  /**
   * Prepares to print figures.
   *
   * @param starter starts Spark with a master, or with the user's for null
   * @param leaves along a side of the large problem; the medium one has half as many
   */
  public Benchmarks(
      Function<@Nullable String, JavaSparkContext> starter, PrintWriter out, int leaves) {
    this.starter = starter;
    this.out = out;
    this.leaves = leaves;
  }

  public void run(Suite suite) {
    print("%n%s", suite.name().toLowerCase(Locale.ROOT));
    if (suite == Suite.PARALLEL) {
      parallel();
      return;
    }
    try (JavaSparkContext spark = warm(null)) {
      switch (suite) {
        case EFFICIENCY -> efficiency(spark);
        case RESOLVE -> resolve(spark);
        case GROWTH -> growth(spark);
        default -> order(spark);
      }
    }
  }

  /** One line of JSON for the comparison with other solvers. */
  public void single(int order, double wavenumber) {
    try (JavaSparkContext spark = warm(null)) {
      Trial trial = Trial.of(spark, Media.variable(leaves, order, wavenumber), true);
      print(
          "{\"unknowns\": %d, \"seconds\": %.3f, \"error\": %.3e}",
          trial.unknowns(), trial.total(), trial.error());
    }
  }

  private JavaSparkContext warm(@Nullable String master) {
    JavaSparkContext spark = starter.apply(master);
    Trial.of(spark, Media.variable(Math.min(leaves, WARM_UP_LEAVES)).estimate(true), true);
    return spark;
  }

  private void efficiency(JavaSparkContext spark) {
    double rate = Dgemm.rate();
    Trial plain = Trial.of(spark, Media.variable(leaves).maps("dtn"), false);
    Trial checked = Trial.of(spark, Media.variable(leaves).estimate(true), true);
    double textbook = 0.07 * leaves * leaves + 39 * Math.pow((double) plain.unknowns() / 1e6, 1.5);
    print("dgemm on all cores: %.0f GFlop/s", rate);
    print("variable medium, DtN without an estimate: %s", describe(plain));
    print("variable medium, auto with its estimate: %s", describe(checked));
    print("constant medium: %s", describe(Trial.of(spark, Media.constant(leaves), true)));
    print("textbook flops over time, against dgemm: %.0f%%", 100 * textbook / plain.total() / rate);
    print("auto with its estimate takes as long as %.0f GFlop of dgemm", checked.total() * rate);
    // The builds are the same work, so their difference would only be noise.
    print(
        "the estimate's cost over plain DtN: %.0f%%",
        100 * (checked.solve() - plain.solve()) / plain.total());
  }

  private void resolve(JavaSparkContext spark) {
    Points receivers = Points.along(-0.49, 0.45, 0.49, 0.45, 500);
    Points sources = Points.along(-0.45, 0.47, 0.45, 0.47, 64);
    for (boolean estimate : List.of(false, true)) {
      Problem problem = Media.variable(leaves / 2).define("u", 0).estimate(estimate).build();
      long start = System.nanoTime();
      try (Solver solver = Hps.on(spark).build(problem)) {
        double build = Trial.secondsSince(start);
        Problem loaded = problem.toBuilder().load("exp(-40*(x^2 + y^2))").build();
        double load = Trial.best(3, () -> read(solver.solve(loaded), receivers));
        double shot = Trial.best(3, () -> read(solver.solve(sources), receivers)) / sources.size();
        print(
            "N = %,d, estimate %s: build %.2f s; a new load %.3f s (1/%.1f); each of 64 sources %.1f ms (1/%.0f)",
            solver.unknowns(),
            estimate ? "on" : "off",
            build,
            load,
            build / load,
            1000 * shot,
            build / shot);
      }
    }
  }

  private static void read(Solution solution, Points receivers) {
    try (solution) {
      solution.valuesAt(receivers);
    }
  }

  private void parallel() {
    Trial one = medium("local[1]");
    Trial two = medium("local[2]");
    Trial apart = medium("local-cluster[2,1,4096]");
    print("one core: %s", describe(one));
    print(
        "two cores: %s; the build is %.2f times as fast", describe(two), one.build() / two.build());
    print(
        "two executor processes: %s; %.2f times the time",
        describe(apart), apart.total() / two.total());
    try (JavaSparkContext spark = warm("local[2]")) {
      double whole = topMerge(spark, 0);
      double tiled = topMerge(spark, 1);
      print(
          "the top merge: %.2f s whole, %.2f s tiled; %.2f times the time",
          whole, tiled, tiled / whole);
    }
  }

  private Trial medium(String master) {
    try (JavaSparkContext spark = warm(master)) {
      Trial first = Trial.of(spark, Media.variable(leaves / 2), false);
      Trial second = Trial.of(spark, Media.variable(leaves / 2), false);
      return first.total() < second.total() ? first : second;
    }
  }

  /** With the shuffle of the two maps that it takes in. A constant medium gets there sooner. */
  private double topMerge(JavaSparkContext spark, int tiledDepth) {
    Study study = Internals.study(Media.constant(leaves).build());
    Discretization d = BuiltOperator.discretize(study.variants().get(0).operator(), study.solver());
    JobClock clock = new JobClock("depth 0");
    spark.sc().addSparkListener(clock);
    // Closing waits on the executors, by when the listener has heard of every job.
    TreeBuild.build(spark, Layout.of(d, new BuildPlan(2, tiledDepth, Retention.ALL, 2, 1L << 30)))
        .close();
    spark.sc().removeSparkListener(clock);
    return clock.take();
  }

  private void growth(JavaSparkContext spark) {
    List<Trial> trials = new ArrayList<>();
    for (int n = Math.min(16, leaves); n <= 2 * leaves; n *= 2) {
      trials.add(Trial.of(spark, Media.variable(n), false));
      print("%s", describe(trials.get(trials.size() - 1)));
    }
    printExponents(trials);
  }

  private void printExponents(List<Trial> trials) {
    print(
        "fitted exponents: build %.2f, solve %.2f, operators %.2f",
        exponent(trials, Trial::build),
        exponent(trials, Trial::solve),
        exponent(trials, Trial::bytes));
  }

  /** The least-squares slope against the unknowns, in logarithms. */
  private static double exponent(List<Trial> trials, ToDoubleFunction<Trial> measure) {
    double mean =
        trials.stream().mapToDouble(t -> Math.log((double) t.unknowns())).average().orElseThrow();
    ToDoubleFunction<Trial> offset = t -> Math.log((double) t.unknowns()) - mean;
    return trials.stream()
            .mapToDouble(t -> offset.applyAsDouble(t) * Math.log(measure.applyAsDouble(t)))
            .sum()
        / trials.stream().mapToDouble(t -> Math.pow(offset.applyAsDouble(t), 2)).sum();
  }

  /** For each order, meshes on either side of about seven digits. */
  private void order(JavaSparkContext spark) {
    double k = Media.WAVENUMBER_PER_LEAF * leaves / 2;
    int[] orders = {12, 16, 20, 24, 28, 32};
    double[] radiansPerLeaf = {6.5, 11, 16, 21.5, 27, 33};
    for (int n = 0; n < orders.length; n++) {
      for (double factor : new double[] {1, 1.25}) {
        int count = (int) Math.ceil(factor * k / radiansPerLeaf[n]);
        print(
            "order %d, %d leaves each way: %s",
            orders[n], count, describe(Trial.of(spark, Media.variable(count, orders[n], k), true)));
      }
    }
  }

  private static String describe(Trial trial) {
    return String.format(
            Locale.ROOT,
            "N = %,d, build %.2f s, solve %.2f s, operators %.0f MB",
            trial.unknowns(),
            trial.build(),
            trial.solve(),
            (double) trial.bytes() / 1e6)
        + (Double.isNaN(trial.error())
            ? ""
            : String.format(Locale.ROOT, ", error %.1e", trial.error()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void print(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
    out.flush();
  }
}
