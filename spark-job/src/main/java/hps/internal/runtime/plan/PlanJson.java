package hps.internal.runtime.plan;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.input.format.GridChecks;
import hps.internal.input.formula.SampledGrid;
import hps.internal.runtime.cost.RunCost;
import hps.internal.runtime.spark.Cluster;
import java.util.DoubleSummaryStatistics;

/** A plan, for scripts. What {@code report.json} also has goes by the same name. */
public final class PlanJson {
  private PlanJson() {}

  public static ObjectNode of(CostEstimate estimate) {
    ObjectNode json = new ObjectMapper().createObjectNode();
    problem(estimate, json);
    cost(estimate, json);
    Cluster cluster = estimate.cluster();
    SubmitSettings submit = SubmitSettings.of(estimate);
    json.putObject("cluster")
        .put("executors", cluster.executors())
        .put("cores", cluster.cores())
        .put("heap_bytes", cluster.heap())
        .put("overhead_bytes", submit.overheadBytes())
        .put("disk_bytes", estimate.resources().disk() / cluster.executors());
    submit.settings().forEach(json.putObject("spark_submit")::put);
    estimate.warnings().forEach(json.putArray("warnings")::add);
    return json;
  }

  private static void problem(CostEstimate estimate, ObjectNode json) {
    CostEstimate.SampledBuild build = estimate.largest();
    json.put("unknowns", build.unknowns())
        .put("leaves", build.leaves())
        .put("order", build.operator().mesh().order());
    json.put("starting_mesh", build.operator().mesh().tolerance() > 0);
    json.put("cases", estimate.study().cases()).put("builds", estimate.builds());
    json.put("maps", build.maps().word()).putNull("points_per_wavelength");
    DoubleSummaryStatistics density = estimate.pointsPerWavelength();
    if (density.getCount() > 0) {
      json.putObject("points_per_wavelength")
          .put("min", density.getMin())
          .put("max", density.getMax());
    }
    ObjectNode grids = json.putObject("grids");
    for (SampledGrid grid : estimate.study().grids()) {
      ObjectNode own = grids.putObject(grid.name());
      grid.shape().forEach(own.putArray("shape")::add);
      own.put("min", GridChecks.range(grid).min()).put("max", GridChecks.range(grid).max());
    }
  }

  private static void cost(CostEstimate estimate, ObjectNode json) {
    RunCost cost = estimate.largest().cost();
    json.put("subtrees", 1 << cost.build().plan().depth())
        .put("tiled_merges", cost.build().plan().tiledMerges())
        .put("flops", Math.rint(estimate.total(c -> c.build().flops())))
        .put("task_bytes", Math.round(estimate.most(c -> c.build().taskBytes())))
        .put("operator_bytes", Math.round(cost.build().operatorBytes()))
        .put("in_memory_bytes", Math.round(cost.inMemoryBytes()))
        .put("spilled_bytes", Math.round(cost.spilledBytes()))
        .put("recomputed_bytes", Math.round(cost.build().recomputedBytes()))
        .put("field_bytes", Math.round(cost.build().fieldBytes()))
        .put("shuffle_bytes", Math.round(estimate.total(RunCost::shuffleBytes)))
        .put("network_bytes", Math.round(estimate.networkBytes()))
        .put("disk_bytes", Math.round(estimate.diskBytes()))
        .put("result_bytes", Math.round(estimate.results().files()))
        .put("result_peak_bytes", Math.round(estimate.results().peak()));
    json.putObject("seconds")
        .put("startup", RunCost.STARTUP_SECONDS)
        .put("build", Math.rint(10 * estimate.total(c -> c.build().seconds())) / 10)
        .put("solve", Math.rint(10 * estimate.total(RunCost::solveSeconds)) / 10);
  }
}
