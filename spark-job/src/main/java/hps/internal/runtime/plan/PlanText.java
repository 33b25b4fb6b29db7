package hps.internal.runtime.plan;

import static hps.internal.runtime.cost.Quantities.bytes;
import static hps.internal.runtime.cost.Quantities.digits;
import static hps.internal.runtime.cost.Quantities.time;

import hps.internal.elimination.plan.BuildPlan;
import hps.internal.input.format.GridChecks;
import hps.internal.input.formula.SampledGrid;
import hps.internal.runtime.cost.Quantities;
import hps.internal.runtime.cost.RunCost;
import hps.internal.runtime.spark.Cluster;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A plan, for people. */
public final class PlanText {
  private final CostEstimate estimate;
  private final List<String> lines = new ArrayList<>();

  private PlanText(CostEstimate estimate) {
    this.estimate = estimate;
  }

  public static String of(CostEstimate estimate) {
    PlanText text = new PlanText(estimate);
    SubmitSettings submit = SubmitSettings.of(estimate);
    text.problem();
    text.lines.add("");
    text.cost(estimate.cluster(), submit);
    text.lines.addAll(List.of("", "spark-submit \\"));
    submit
        .settings()
        .forEach((key, value) -> text.lines.add("  --conf " + quoted(key, value) + " \\"));
    text.lines.add("  hps.jar solve PROBLEM --out DIR");
    return String.join(System.lineSeparator(), text.lines);
  }

  private static String quoted(String key, String value) {
    return value.matches("[\\w.]+") ? key + "=" + value : "'" + key + "=" + value + "'";
  }

  private void problem() {
    CostEstimate.SampledBuild build = estimate.largest();
    row(
        "Unknowns",
        count(build.unknowns()) + (estimate.builds() > 1 ? " in the largest build" : ""));
    row("Leaves", count(build.leaves()) + " of order " + build.operator().mesh().order());
    if (build.operator().mesh().tolerance() > 0) {
      row("", "This is the starting mesh; refinement to the tolerance adds to every figure.");
    }
    row("Cases", count(estimate.study().cases()));
    row("Builds", count(estimate.builds()));
    DoubleSummaryStatistics density = estimate.pointsPerWavelength();
    if (density.getCount() > 0) {
      row("Points per wavelength", span(density.getMin(), density.getMax(), 3));
    }
    for (SampledGrid grid : estimate.study().grids()) {
      GridChecks.Range range = GridChecks.range(grid);
      row(
          "Grid " + grid.name(),
          grid.shape().stream().map(String::valueOf).collect(Collectors.joining(" x "))
              + ", "
              + span(range.min(), range.max(), 6));
    }
  }

  private void cost(Cluster cluster, SubmitSettings submit) {
    RunCost cost = estimate.largest().cost();
    BuildPlan plan = cost.build().plan();
    row(
        "Executors",
        "%s with %d %s, %s of heap and %s outside it"
            .formatted(
                cluster.runsInDriver() ? "this process," : cluster.executors() + ", each",
                cluster.cores(),
                cluster.cores() == 1 ? "core" : "cores",
                bytes((double) cluster.heap()),
                bytes((double) submit.overheadBytes())));
    row("Subtrees", count(1L << plan.depth()));
    row("Tiled merges", count(plan.tiledMerges()));
    row("Work to build", Quantities.of(estimate.total(c -> c.build().flops()), "flop"));
    row("Memory for a task", bytes(estimate.most(c -> c.build().taskBytes())));
    row("Operators in memory", bytes(cost.inMemoryBytes()));
    row("  spilled to disk", bytes(cost.spilledBytes()));
    row("  recomputed", bytes(cost.build().recomputedBytes()));
    row("Field of one case", bytes(cost.build().fieldBytes()));
    row("Shuffled in all", bytes(estimate.total(RunCost::shuffleBytes)));
    row("  between executors", bytes(estimate.networkBytes()));
    row(
        "Disk at the peak",
        bytes(estimate.diskBytes())
            + " of "
            + bytes((double) estimate.resources().disk())
            + (cluster.conf().contains("spark.hps.disk") ? "" : ", judging by this machine"));
    row("Results", bytes(estimate.results().files()));
    row("  while being written", bytes(estimate.results().peak()));
    double build = estimate.total(c -> c.build().seconds());
    double solve = estimate.total(RunCost::solveSeconds);
    row(
        "Expected time",
        "%s (%s to build, %s to solve), by a model"
            .formatted(time(RunCost.STARTUP_SECONDS + build + solve), time(build), time(solve)));
  }

  private static String span(double least, double most, int count) {
    String from = digits(least, count);
    return from.equals(digits(most, count)) ? from : from + " to " + digits(most, count);
  }

  private static String count(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private void row(String label, String value) {
    lines.add("%-22s %s".formatted(label, value));
  }
}
