package hps.internal.runtime.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.tile.Tiling;
import java.util.List;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/**
 * All that fixes a build's pieces, whatever today's mesher and planner would choose. Its fields are
 * spelt out, so that renaming something in the code cannot change them.
 *
 * @param leaves the fields with which the discretization describes its leaves
 * @param tilings for each tiled depth, from the root down
 * @param strips in their place in format versions 1 and 2: by depth from the root and then by box
 * @param warnings about the mesh, to be repeated by every solve
 */
public record Manifest(
    MapKind kind,
    ObjectNode leaves,
    BuildPlan plan,
    List<Tiling> tilings,
    List<StripCut> strips,
    List<String> warnings) {

  public Manifest(
      MapKind kind,
      ObjectNode leaves,
      BuildPlan plan,
      List<Tiling> tilings,
      List<String> warnings) {
    this(kind, leaves, plan, tilings, List.of(), warnings);
  }

  Tiling tiling(int depth, List<SharedFaces> merges) {
    return strips.isEmpty()
        ? tilings.get(depth)
        : StripCut.tiling(StripCut.atDepth(strips, depth), merges, kind);
  }

  void write(ObjectNode json) {
    json.put("maps", kind.word()).setAll(leaves);
    json.putObject("plan")
        .put("depth", plan.depth())
        .put("tiled_depth", plan.tiledDepth())
        .put("dense_leaves", plan.retention().denseLeaves())
        .put("largest_dropped", plan.retention().largestDropped())
        .put("slots", plan.slots())
        .put("task_memory", plan.taskMemory());
    ArrayNode rows = json.putArray("tilings");
    tilings.forEach(
        own ->
            rows.addArray()
                .add(own.steps())
                .add(own.outerPanels())
                .add(own.gridRows())
                .add(own.gridColumns()));
    warnings.forEach(json.putArray("warnings")::add);
  }

  static Manifest read(MapKind kind, ObjectNode json) {
    ObjectNode leaves =
        json.deepCopy().remove(List.of("format", "version", "checksum", "fingerprint"));
    leaves.remove(List.of("maps", "plan", "tilings", "tiles", "warnings"));
    JsonNode own = json.get("plan");
    var kept =
        new Retention(own.get("dense_leaves").asBoolean(), own.get("largest_dropped").asInt());
    int depth = own.get("depth").asInt();
    int tiled = own.get("tiled_depth").asInt();
    var plan =
        new BuildPlan(
            depth, tiled, kept, own.get("slots").asInt(), own.get("task_memory").asLong());
    List<Tiling> tilings =
        list(
            json.path("tilings"),
            t ->
                new Tiling(t.get(0).asInt(), t.get(1).asInt(), t.get(2).asInt(), t.get(3).asInt()));
    List<StripCut> strips =
        list(
            json.path("tiles"),
            t -> new StripCut(t.get(0).asInt(), t.get(1).asInt(), t.get(2).asInt()));
    return new Manifest(
        kind, leaves, plan, tilings, strips, list(json.get("warnings"), JsonNode::asText));
  }

  /** The elements of a JSON array. */
  public static <T> List<T> list(JsonNode array, Function<JsonNode, T> each) {
    return StreamSupport.stream(array.spliterator(), false).map(each).toList();
  }
}
