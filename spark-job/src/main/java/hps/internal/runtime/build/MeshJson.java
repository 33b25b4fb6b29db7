package hps.internal.runtime.build;

import static hps.internal.runtime.store.Manifest.list;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretization.Scales;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.discretization.mesh.AxisGrid;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.discretization.mesh.Forest;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.discretization.mesh.Patch;
import hps.internal.discretization.mesh.Patch.PatchKind;
import hps.internal.discretization.mesh.Region;
import hps.internal.discretization.space.BrickLeaves;
import hps.internal.discretization.space.SpaceDiscretization;
import hps.internal.runtime.store.Manifest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The fields of a store's manifest that describe a mesh and its subtrees. */
public final class MeshJson {
  private static final List<String> AXES = List.of("x", "y", "z");

  private MeshJson() {}

  public static ObjectNode write(PartitionedLeaves leaves) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("order", leaves.discretization().order());
    return leaves instanceof BrickLeaves bricks
        ? write(bricks.discretization(), json)
        : write((MeshLeaves) leaves, json);
  }

  /** In space the plan's depth alone fixes the subtrees. */
  private static ObjectNode write(SpaceDiscretization d, ObjectNode json) {
    json.putObject("scales").put("wavenumber", d.wavenumber()).put("diffusion", d.diffusion());
    ObjectNode mesh = json.putObject("mesh");
    for (int axis = 0; axis < AXES.size(); axis++) {
      write(d.axes().get(axis), mesh.putObject(AXES.get(axis)));
    }
    return json;
  }

  private static ObjectNode write(MeshLeaves leaves, ObjectNode json) {
    Discretization discretization = leaves.discretization();
    write(discretization.scales(), json.putObject("scales"));
    write(discretization.mesh(), json.putObject("mesh"));

    ArrayNode regions = json.putArray("regions");
    for (Region r : leaves.partition().regions()) {
      regions.addArray().add(r.xFrom()).add(r.xTo()).add(r.yFrom()).add(r.yTo());
    }
    return json;
  }

  /** Formulas are not stored, so the operator and its chart come from the problem. */
  static PartitionedLeaves read(Manifest manifest, DiscreteOperator start) {
    return start instanceof Discretization plane
        ? inPlane(manifest, plane)
        : inSpace(manifest, start);
  }

  private static BrickLeaves inSpace(Manifest manifest, DiscreteOperator start) {
    JsonNode json = manifest.leaves();
    return new SpaceDiscretization(
            start.operator(),
            AXES.stream().map(axis -> axisGrid(json.get("mesh").get(axis))).toList(),
            json.get("order").asInt(),
            manifest.kind(),
            json.get("scales").get("wavenumber").asDouble(),
            json.get("scales").get("diffusion").asDouble(),
            start.compression(),
            start.warnings())
        .partitioned(manifest.plan().depth());
  }

  private static MeshLeaves inPlane(Manifest manifest, Discretization start) {
    JsonNode json = manifest.leaves();
    Mesh mesh = mesh(json.get("mesh"), start.mesh());
    int order = json.get("order").asInt();
    Scales scales = scales(json.get("scales"));
    var d =
        new Discretization(
            start.operator(),
            mesh,
            order,
            manifest.kind(),
            false,
            scales,
            start.compression(),
            start.warnings());
    return new MeshLeaves(
        d,
        new DomainPartition(manifest.plan().depth(), list(json.get("regions"), MeshJson::region)));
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

  private static void write(Mesh mesh, ObjectNode json) {
    write(mesh.axisGrid(0), json.putObject("x"));
    write(mesh.axisGrid(1), json.putObject("y"));
    ArrayNode split = json.putArray("split");
    for (Cell cell : mesh.splitCells()) {
      ArrayNode row = add(split, cell);
      if (!cell.isOnLattice()) {
        row.add(cell.patch());
      }
    }
    mesh.followed().forEach(json.putArray("followed")::add);
    ArrayNode absent = json.putArray("absent");
    mesh.forest()
        .absentCells()
        .forEach(cell -> add(absent, cell).add(mesh.forest().boundaryBefore(cell)));
    ArrayNode patches = json.putArray("patches");
    for (Patch patch : mesh.forest().patches()) {
      ArrayNode row = patches.addArray().add(patch.kind().name().toLowerCase(Locale.ROOT));
      Arrays.stream(patch.geometry()).forEach(row.addArray()::add);
      Arrays.stream(patch.topology()).forEach(row.addArray()::add);
    }
  }

  private static ArrayNode add(ArrayNode rows, Cell cell) {
    return rows.addArray().add(cell.level()).add(cell.i()).add(cell.j());
  }

  /** A store of version 1 has a lattice alone. */
  private static Mesh mesh(JsonNode json, Mesh ofTheDomain) {
    Map<Cell, Integer> absent = new HashMap<>();
    json.path("absent").forEach(row -> absent.put(cell(row, null), row.get(3).asInt()));
    Forest forest = new Forest(list(json.path("patches"), MeshJson::patch), absent);
    return ofTheDomain.withCells(
        axisGrid(json.get("x")),
        axisGrid(json.get("y")),
        forest,
        Set.copyOf(list(json.path("followed"), JsonNode::asText)),
        list(
            json.get("split"),
            row -> cell(row, row.has(3) ? forest.root(row.get(3).asInt()).root() : null)));
  }

  private static Cell cell(JsonNode row, Cell.@Nullable Root root) {
    return new Cell(row.get(0).asInt(), row.get(1).asLong(), row.get(2).asLong(), root);
  }

  private static Patch patch(JsonNode row) {
    return new Patch(
        PatchKind.valueOf(row.get(0).asText().toUpperCase(Locale.ROOT)),
        list(row.get(1), JsonNode::asDouble).stream().mapToDouble(x -> x).toArray(),
        list(row.get(2), JsonNode::asLong).stream().mapToLong(x -> x).toArray());
  }

  private static void write(AxisGrid axisGrid, ObjectNode json) {
    axisGrid.lines().forEach(json.putArray("lines")::add);
    axisGrid.widths().forEach(json.putArray("widths")::add);
    ArrayNode layers = json.putArray("layers");
    for (int end = 0; end < 2; end++) {
      ArrayNode layer = layers.addArray();
      axisGrid.beyond(end).forEach(z -> layer.addArray().add(z.getReal()).add(z.getImaginary()));
    }
    json.put("periodic", axisGrid.isPeriodic());
  }

  private static AxisGrid axisGrid(JsonNode json) {
    return AxisGrid.of(
        list(json.get("lines"), JsonNode::asDouble),
        list(json.get("widths"), JsonNode::asDouble),
        list(
            json.get("layers"),
            layer ->
                list(layer, z -> Complex.ofCartesian(z.get(0).asDouble(), z.get(1).asDouble()))),
        json.get("periodic").asBoolean());
  }
}
