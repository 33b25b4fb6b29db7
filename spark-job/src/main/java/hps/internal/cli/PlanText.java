package hps.internal.cli;

import static hps.internal.plan.Amounts.bytes;
import static hps.internal.plan.Amounts.digits;
import static hps.internal.plan.Amounts.time;

import hps.internal.engine.Cluster;
import hps.internal.engine.Outlook;
import hps.internal.format.GridChecks;
import hps.internal.formula.SampledGrid;
import hps.internal.leaf.Discretization;
import hps.internal.plan.Amounts;
import hps.internal.plan.BuildPlan;
import hps.internal.plan.RunCost;
import java.io.PrintWriter;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/** A plan, for people. */
final class PlanText {
  private final Outlook outlook;
  private final PrintWriter out;

  private PlanText(Outlook outlook, PrintWriter out) {
    this.outlook = outlook;
    this.out = out;
  }

  static void print(Outlook outlook, Cluster cluster, SubmitSettings submit, PrintWriter out) {
    PlanText text = new PlanText(outlook, out);
    text.problem();
    out.println();
    text.cost(cluster, submit);
    out.println();
    out.print("spark-submit");
    submit.settings().forEach((key, value) -> out.format(" \\%n  --conf %s", quoted(key, value)));
    out.format(" \\%n  hps.jar solve PROBLEM --out DIR%n");
  }

  private static String quoted(String key, String value) {
    return value.matches("[\\w.]+") ? key + "=" + value : "'" + key + "=" + value + "'";
  }

  private void problem() {
    Discretization d = outlook.largest().discretization();
    row("Unknowns", count(d.unknowns()) + (outlook.builds() > 1 ? " in the largest build" : ""));
    row("Leaves", count(d.mesh().leafCount()) + " of order " + d.order());
    if (d.operator().mesh().tolerance() > 0) {
      row("", "This is the starting mesh; refinement to the tolerance adds to every figure.");
    }
    row("Cases", count(outlook.cases()));
    row("Builds", count(outlook.builds()));
    DoubleSummaryStatistics density = outlook.pointsPerWavelength();
    if (density.getCount() > 0) {
      row("Points per wavelength", span(density.getMin(), density.getMax(), 3));
    }
    for (SampledGrid grid : outlook.study().grids()) {
      GridChecks.Range range = GridChecks.range(grid);
      row(
          "Grid " + grid.name(),
          grid.x().count() + " x " + grid.y().count() + ", " + span(range.min(), range.max(), 6));
    }
  }

  private void cost(Cluster cluster, SubmitSettings submit) {
    RunCost cost = outlook.largest().cost();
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
    row("Work to build", Amounts.of(outlook.total(c -> c.build().flops()), "flop"));
    row("Memory for a task", bytes(outlook.most(c -> c.build().taskBytes())));
    row("Operators in memory", bytes(cost.inMemoryBytes()));
    row("  spilled to disk", bytes(cost.spilledBytes()));
    row("  recomputed", bytes(cost.build().recomputedBytes()));
    row("Field of one case", bytes(cost.build().fieldBytes()));
    row("Shuffled in all", bytes(outlook.total(RunCost::shuffleBytes)));
    row(
        "Disk at the peak",
        bytes(outlook.most(c -> c.build().diskBytes()))
            + " of "
            + bytes((double) outlook.resources().disk())
            + (cluster.conf().contains("spark.hps.disk") ? "" : ", judging by this machine"));
    double build = outlook.total(c -> c.build().seconds());
    double solve = outlook.total(RunCost::solveSeconds);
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
    out.format("%-22s %s%n", label, value);
  }
}
