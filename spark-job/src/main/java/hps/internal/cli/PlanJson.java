package hps.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import hps.internal.engine.Cluster;
import hps.internal.engine.Outlook;
import hps.internal.format.GridChecks;
import hps.internal.formula.SampledGrid;
import hps.internal.leaf.Discretization;
import hps.internal.plan.RunCost;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;

/** A plan, for scripts. What {@code report.json} also has goes by the same name. */
final class PlanJson {
  private final Outlook outlook;
  private final JsonGenerator json;

  private PlanJson(Outlook outlook, JsonGenerator json) {
    this.outlook = outlook;
    this.json = json;
  }

  static void print(Outlook outlook, Cluster cluster, SubmitSettings submit, PrintWriter out)
      throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      PlanJson plan = new PlanJson(outlook, json);
      json.writeStartObject();
      plan.problem();
      plan.grids();
      plan.cost();
      plan.cluster(cluster, submit);
      json.writeArrayFieldStart("warnings");
      for (String warning : outlook.study().warnings()) {
        json.writeString(warning);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    out.println();
  }

  private void problem() throws IOException {
    Discretization d = outlook.largest().discretization();
    json.writeNumberField("unknowns", d.unknowns());
    json.writeNumberField("leaves", d.mesh().leafCount());
    json.writeNumberField("order", d.order());
    json.writeBooleanField("starting_mesh", d.operator().mesh().tolerance() > 0);
    json.writeNumberField("cases", outlook.cases());
    json.writeNumberField("builds", outlook.builds());
    json.writeStringField("maps", d.kind().name().toLowerCase(Locale.ROOT));
    DoubleSummaryStatistics density = outlook.pointsPerWavelength();
    json.writeFieldName("points_per_wavelength");
    if (density.getCount() == 0) {
      json.writeNull();
    } else {
      json.writeStartObject();
      range(density.getMin(), density.getMax());
      json.writeEndObject();
    }
  }

  private void grids() throws IOException {
    json.writeObjectFieldStart("grids");
    for (SampledGrid grid : outlook.study().grids()) {
      json.writeObjectFieldStart(grid.name());
      json.writeFieldName("shape");
      json.writeArray(new int[] {grid.x().count(), grid.y().count()}, 0, 2);
      GridChecks.Range range = GridChecks.range(grid);
      range(range.min(), range.max());
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void range(double min, double max) throws IOException {
    json.writeNumberField("min", min);
    json.writeNumberField("max", max);
  }

  private void cost() throws IOException {
    RunCost cost = outlook.largest().cost();
    json.writeNumberField("subtrees", 1 << cost.build().plan().depth());
    json.writeNumberField("tiled_merges", cost.build().plan().tiledMerges());
    json.writeNumberField("flops", Math.rint(outlook.total(c -> c.build().flops())));
    whole("task_bytes", outlook.most(c -> c.build().taskBytes()));
    whole("operator_bytes", cost.build().operatorBytes());
    whole("in_memory_bytes", cost.inMemoryBytes());
    whole("spilled_bytes", cost.spilledBytes());
    whole("recomputed_bytes", cost.build().recomputedBytes());
    whole("field_bytes", cost.build().fieldBytes());
    whole("shuffle_bytes", outlook.total(RunCost::shuffleBytes));
    whole("disk_bytes", outlook.most(c -> c.build().diskBytes()));
    json.writeObjectFieldStart("seconds");
    seconds("startup", RunCost.STARTUP_SECONDS);
    seconds("build", outlook.total(c -> c.build().seconds()));
    seconds("solve", outlook.total(RunCost::solveSeconds));
    json.writeEndObject();
  }

  private void cluster(Cluster cluster, SubmitSettings submit) throws IOException {
    json.writeObjectFieldStart("cluster");
    json.writeNumberField("executors", cluster.executors());
    json.writeNumberField("cores", cluster.cores());
    json.writeNumberField("heap_bytes", cluster.heap());
    json.writeNumberField("overhead_bytes", submit.overheadBytes());
    json.writeNumberField("disk_bytes", outlook.resources().disk() / cluster.executors());
    json.writeEndObject();
    json.writeObjectFieldStart("spark_submit");
    for (Map.Entry<String, String> setting : submit.settings().entrySet()) {
      json.writeStringField(setting.getKey(), setting.getValue());
    }
    json.writeEndObject();
  }

  private void whole(String name, double bytes) throws IOException {
    json.writeNumberField(name, Math.round(bytes));
  }

  private void seconds(String name, double seconds) throws IOException {
    json.writeNumberField(name, Math.rint(10 * seconds) / 10);
  }
}
