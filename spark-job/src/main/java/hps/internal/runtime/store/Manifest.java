package hps.internal.runtime.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.Retention;
import hps.internal.runtime.tree.LevelFronts.Tiling;
import java.util.List;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/**
 * All that fixes a build's pieces, whatever today's mesher and planner would choose. Its fields are
 * spelt out, so that renaming something in the code cannot change them.
 *
 * @param leaves the fields with which the discretization describes its leaves
 * @param tiles for each tiled merge, by depth from the root and then by box
 * @param warnings about the mesh, to be repeated by every solve
 */
public record Manifest(
    MapKind kind, ObjectNode leaves, BuildPlan plan, List<Tiling> tiles, List<String> warnings) {

  void write(ObjectNode json) {
    json.put("maps", kind.word()).setAll(leaves);
    json.putObject("plan")
        .put("depth", plan.depth())
        .put("tiled_depth", plan.tiledDepth())
        .put("dense_leaves", plan.retention().denseLeaves())
        .put("largest_dropped", plan.retention().largestDropped())
        .put("slots", plan.slots())
        .put("task_memory", plan.taskMemory());
    ArrayNode rows = json.putArray("tiles");
    tiles.forEach(
        own -> rows.addArray().add(own.innerWidth()).add(own.outerWidth()).add(own.strips()));
    warnings.forEach(json.putArray("warnings")::add);
  }

  static Manifest read(MapKind kind, ObjectNode json) {
    ObjectNode leaves =
        json.deepCopy().remove(List.of("format", "version", "checksum", "fingerprint"));
    leaves.remove(List.of("maps", "plan", "tiles", "warnings"));
    JsonNode own = json.get("plan");
    var kept =
        new Retention(own.get("dense_leaves").asBoolean(), own.get("largest_dropped").asInt());
    int depth = own.get("depth").asInt();
    int tiled = own.get("tiled_depth").asInt();
    var plan =
        new BuildPlan(
            depth, tiled, kept, own.get("slots").asInt(), own.get("task_memory").asLong());
    List<Tiling> tiles =
        list(
            json.get("tiles"),
            t -> new Tiling(t.get(0).asInt(), t.get(1).asInt(), t.get(2).asInt()));
    return new Manifest(kind, leaves, plan, tiles, list(json.get("warnings"), JsonNode::asText));
  }

  /** The elements of a JSON array. */
  public static <T> List<T> list(JsonNode array, Function<JsonNode, T> each) {
    return StreamSupport.stream(array.spliterator(), false).map(each).toList();
  }
}
