package hps.internal.input.reader;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.GridChecks;
import hps.internal.input.format.GridFiles;
import hps.internal.input.format.GridSpec;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.gmsh.GmshFiles;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The grids and the mesh file of one reading of a problem. Reading an edited copy starts from them,
 * so that it gets the same grids and scans no file again.
 */
public final class OpenGrids {
  private record Scan(SampledGrid grid, double domainSize, boolean rescaled) {}

  private final Map<GridSpec, SampledGrid> opened = new HashMap<>();
  private final Map<Scan, List<String>> scans = new HashMap<>();

  private final Map<String, ElementMesh> meshes = new HashMap<>();

  /** A copy for the next reading to add to. */
  public OpenGrids copy() {
    OpenGrids copy = new OpenGrids();
    copy.opened.putAll(opened);
    copy.scans.putAll(scans);
    copy.meshes.putAll(meshes);
    return copy;
  }

  Map<String, SampledGrid> open(
      DocumentKey section, NameScope scope, FileAccess files, @Nullable String besideFile) {
    Map<String, SampledGrid> grids = new LinkedHashMap<>();
    for (String name : section.keys()) {
      DocumentKey entry = section.get(name);
      SampledGrid grid = entry.supplied(SampledGrid.class).orElse(null);
      if (grid == null) {
        entry.allow("file", "format", "shape", "spacing", "origin", "byte_order", "layout");
        GridSpec spec =
            spec(name, StudyReader.locate(entry.get("file"), files, besideFile), entry, scope);
        grid = opened.computeIfAbsent(spec, unseen -> GridFiles.open(spec, files, entry.origin()));
      }
      grids.put(name, grid);
    }
    return grids;
  }

  /** The mesh in the file that an entry names, or null if it is absent. */
  @Nullable ElementMesh mesh(DocumentKey entry, FileAccess files, @Nullable String besideFile) {
    String location = entry.isPresent() ? StudyReader.locate(entry, files, besideFile) : null;
    meshes.keySet().removeIf(other -> !other.equals(location));
    return location == null
        ? null
        : meshes.computeIfAbsent(
            location, unseen -> GmshFiles.read(files, location, entry.origin()));
  }

  /** Refuses a sample that cannot be a velocity, and returns warnings. */
  List<String> checkVelocity(
      SampledGrid grid, double domainSize, boolean rescaled, KeyLocation origin) {
    // Only the size's magnitude matters, so a sweep over it need not scan for each value.
    Scan scan = new Scan(grid, Math.floor(Math.log10(domainSize)), rescaled);
    return scans.computeIfAbsent(
        scan, unseen -> GridChecks.velocity(grid, domainSize, rescaled, origin));
  }

  /** Lets go of the grids that an edit has dropped. */
  void keepOnly(List<SampledGrid> used) {
    opened.values().retainAll(used);
    scans.keySet().removeIf(scan -> !used.contains(scan.grid()));
  }

  private static GridSpec spec(String name, String location, DocumentKey entry, NameScope scope) {
    int[] shape =
        entry.has("shape")
            ? entry.get("shape").pair("the counts [nx, ny]").stream()
                .mapToInt(count -> scope.whole(count, 1, Integer.MAX_VALUE))
                .toArray()
            : new int[2];
    double[] spacing =
        entry.get("spacing").pairOrOne("the distances between samples [dx, dy]").stream()
            .mapToDouble(step -> positive(step, scope))
            .toArray();
    double[] origin =
        entry.has("origin")
            ? scope.pair(entry.get("origin"), "the first sample's position [x, y]")
            : new double[2];
    return new GridSpec(
        name,
        location,
        entry.has("format") ? entry.get("format").text("a format such as float32") : null,
        shape[0],
        shape[1],
        spacing[0],
        spacing[1],
        origin[0],
        origin[1],
        entry.has("byte_order") ? entry.get("byte_order").choice(List.of("little", "big")) : null,
        entry.has("layout") ? entry.get("layout").choice(List.of("y-fastest", "x-fastest")) : null);
  }

  private static double positive(DocumentKey entry, NameScope scope) {
    double value = scope.real(entry);
    if (value <= 0) {
      throw entry.refuse(
          "must be positive, not "
              + Formula.show(value)
              + "; to mirror a grid, read it as name(x, -y)");
    }
    return value;
  }
}
