package hps.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.leaf.Discretization;
import hps.internal.leaf.Discretization.Scales;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Division;
import hps.internal.mesh.Mesh;
import hps.internal.mesh.Region;
import hps.internal.mesh.Ruling;
import hps.internal.plan.BuildPlan;
import hps.internal.store.Manifest.Tiling;
import hps.internal.sweep.Retention;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;

/** A manifest's fields, spelt out so that renaming something in the code cannot change them. */
final class ManifestJson {
  private ManifestJson() {}

  static void write(Manifest manifest, ObjectNode json) {
    Discretization discretization = manifest.discretization();
    json.put("order", discretization.order());
    write(discretization.scales(), json.putObject("scales"));
    write(discretization.mesh(), json.putObject("mesh"));
    write(manifest.plan(), json.putObject("plan"));
    ArrayNode regions = json.putArray("regions");
    for (Region region : manifest.division().regions()) {
      regions
          .addArray()
          .add(region.xFrom())
          .add(region.xTo())
          .add(region.yFrom())
          .add(region.yTo());
    }
    ArrayNode tiles = json.putArray("tiles");
    for (Tiling tiling : manifest.tiles()) {
      tiles.addArray().add(tiling.innerWidth()).add(tiling.outerWidth()).add(tiling.strips());
    }
    manifest.warnings().forEach(json.putArray("warnings")::add);
  }

  /** Formulas are not stored, so the operator and its chart come from the problem. */
  static Manifest read(JsonNode json, Discretization start) {
    BuildPlan plan = plan(json.get("plan"));
    return new Manifest(
        new Discretization(
            start.operator(),
            mesh(json.get("mesh"), start.mesh()),
            json.get("order").asInt(),
            start.kind(),
            false,
            scales(json.get("scales")),
            start.compression()),
        plan,
        new Division(plan.depth(), list(json.get("regions"), ManifestJson::region)),
        list(
            json.get("tiles"),
            row -> new Tiling(row.get(0).asInt(), row.get(1).asInt(), row.get(2).asInt())),
        list(json.get("warnings"), JsonNode::asText));
  }

  private static Region region(JsonNode row) {
    return new Region(
        row.get(0).asLong(), row.get(1).asLong(), row.get(2).asLong(), row.get(3).asLong());
  }

  private static void write(Scales scales, ObjectNode json) {
    json.put("wavenumber", scales.wavenumber()).put("diffusion", scales.diffusion());
    json.putArray("speed").add(scales.speedS()).add(scales.speedT());
    json.putArray("most_phase").add(scales.mostPhaseS()).add(scales.mostPhaseT());
  }

  private static Scales scales(JsonNode json) {
    return new Scales(
        json.get("wavenumber").asDouble(),
        json.get("diffusion").asDouble(),
        json.get("speed").get(0).asDouble(),
        json.get("speed").get(1).asDouble(),
        json.get("most_phase").get(0).asDouble(),
        json.get("most_phase").get(1).asDouble());
  }

  private static void write(BuildPlan plan, ObjectNode json) {
    json.put("depth", plan.depth())
        .put("tiled_depth", plan.tiledDepth())
        .put("dense_leaves", plan.retention().denseLeaves())
        .put("largest_dropped", plan.retention().largestDropped())
        .put("slots", plan.slots())
        .put("task_memory", plan.taskMemory());
  }

  private static BuildPlan plan(JsonNode json) {
    return new BuildPlan(
        json.get("depth").asInt(),
        json.get("tiled_depth").asInt(),
        new Retention(json.get("dense_leaves").asBoolean(), json.get("largest_dropped").asInt()),
        json.get("slots").asInt(),
        json.get("task_memory").asLong());
  }

  private static void write(Mesh mesh, ObjectNode json) {
    write(mesh.ruling(0), json.putObject("x"));
    write(mesh.ruling(1), json.putObject("y"));
    ArrayNode split = json.putArray("split");
    mesh.splitCells()
        .forEach(cell -> split.addArray().add(cell.level()).add(cell.i()).add(cell.j()));
  }

  private static Mesh mesh(JsonNode json, Mesh ofTheDomain) {
    return ofTheDomain.withCells(
        ruling(json.get("x")),
        ruling(json.get("y")),
        list(
            json.get("split"),
            row -> new Cell(row.get(0).asInt(), row.get(1).asLong(), row.get(2).asLong())));
  }

  private static void write(Ruling ruling, ObjectNode json) {
    ruling.lines().forEach(json.putArray("lines")::add);
    ruling.widths().forEach(json.putArray("widths")::add);
    ArrayNode layers = json.putArray("layers");
    for (int end = 0; end < 2; end++) {
      ArrayNode layer = layers.addArray();
      ruling.beyond(end).forEach(z -> layer.addArray().add(z.getReal()).add(z.getImaginary()));
    }
    json.put("periodic", ruling.isPeriodic());
  }

  private static Ruling ruling(JsonNode json) {
    return Ruling.of(
        list(json.get("lines"), JsonNode::asDouble),
        list(json.get("widths"), JsonNode::asDouble),
        list(
            json.get("layers"),
            layer ->
                list(layer, z -> Complex.ofCartesian(z.get(0).asDouble(), z.get(1).asDouble()))),
        json.get("periodic").asBoolean());
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> each) {
    List<T> values = new ArrayList<>();
    array.forEach(element -> values.add(each.apply(element)));
    return List.copyOf(values);
  }
}
