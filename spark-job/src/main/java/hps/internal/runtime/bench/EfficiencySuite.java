package hps.internal.runtime.bench;

import hps.api.Hps;
import hps.api.Solution;
import hps.api.Solver;
import hps.problem.Points;
import hps.problem.Problem;
import org.apache.spark.api.java.JavaSparkContext;

/** A build and a solve against the BLAS, and further solves against a build. */
final class EfficiencySuite {
  private EfficiencySuite() {}

  static void ofOneSolve(Bench bench) {
    int leaves = bench.leaves();
    try (JavaSparkContext spark = bench.warm(null)) {
      double rate = Dgemm.rate();
      TimedRun plain = TimedRun.of(spark, BenchProblems.variable(leaves).maps("dtn"), false);
      TimedRun checked = TimedRun.of(spark, BenchProblems.variable(leaves).estimate(true), true);
      double textbook =
          0.07 * leaves * leaves + 39 * Math.pow((double) plain.unknowns() / 1e6, 1.5);
      bench.print("dgemm on all cores: %.0f GFlop/s", rate);
      bench.print("variable medium, DtN without an estimate: %s", plain);
      bench.print("variable medium, auto with its estimate: %s", checked);
      bench.print("constant medium: %s", TimedRun.of(spark, BenchProblems.constant(leaves), true));
      bench.print(
          "textbook flops over time, against dgemm: %.0f%%", 100 * textbook / plain.total() / rate);
      bench.print(
          "auto with its estimate takes as long as %.0f GFlop of dgemm", checked.total() * rate);
      // The builds are the same work, so their difference would only be noise.
      bench.print(
          "the estimate's cost over plain DtN: %.0f%%",
          100 * (checked.solve() - plain.solve()) / plain.total());
    }
  }

  static void ofFurtherSolves(Bench bench) {
    try (JavaSparkContext spark = bench.warm(null)) {
      furtherSolves(bench, spark, false);
      furtherSolves(bench, spark, true);
    }
  }

  private static void furtherSolves(Bench bench, JavaSparkContext spark, boolean estimate) {
    Points receivers = Points.along(-0.49, 0.45, 0.49, 0.45, 500);
    Points sources = Points.along(-0.45, 0.47, 0.45, 0.47, 64);
    Problem problem =
        BenchProblems.variable(bench.leaves() / 2).define("u", 0).estimate(estimate).build();
    long start = System.nanoTime();
    try (Solver solver = Hps.on(spark).build(problem)) {
      double build = TimedRun.secondsSince(start);
      Problem loaded = problem.toBuilder().load("exp(-40*(x^2 + y^2))").build();
      double load = TimedRun.best(6, () -> read(solver.solve(loaded), receivers));
      double shot = TimedRun.best(3, () -> read(solver.solve(sources), receivers)) / sources.size();
      bench.print(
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

  private static void read(Solution solution, Points receivers) {
    try (solution) {
      solution.valuesAt(receivers);
    }
  }
}
