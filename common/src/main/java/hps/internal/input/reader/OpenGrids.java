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
import java.util.Collections;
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
      grids.put(name, scope.fitting(grid, entry));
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
    int dimension = scope.dimension();
    boolean plane = dimension == 2;
    List<Integer> shape =
        entry.has("shape")
            ? perAxis(
                    entry.get("shape"),
                    dimension,
                    plane ? "the counts [nx, ny]" : "the counts [nx, ny, nz]")
                .stream()
                .map(count -> scope.whole(count, 1, Integer.MAX_VALUE))
                .toList()
            : List.of();
    DocumentKey steps = entry.get("spacing");
    List<Double> spacing =
        (steps.isText()
                ? Collections.nCopies(dimension, steps)
                : perAxis(
                    steps,
                    dimension,
                    "the distances between samples " + (plane ? "[dx, dy]" : "[dx, dy, dz]")))
            .stream().map(step -> positive(step, scope)).toList();
    List<Double> origin =
        entry.has("origin")
            ? perAxis(
                    entry.get("origin"),
                    dimension,
                    "the first sample's position " + (plane ? "[x, y]" : "[x, y, z]"))
                .stream()
                .map(scope::real)
                .toList()
            : Collections.nCopies(dimension, 0.0);
    return new GridSpec(
        name,
        location,
        entry.has("format") ? entry.get("format").text("a format such as float32") : null,
        shape,
        spacing,
        origin,
        entry.has("byte_order") ? entry.get("byte_order").choice(List.of("little", "big")) : null,
        entry.has("layout")
            ? entry.get("layout").choice(List.of(GridSpec.usualLayout(dimension), "x-fastest"))
            : null);
  }

  private static List<DocumentKey> perAxis(DocumentKey entry, int dimension, String form) {
    if (dimension == 3 && entry.items().size() == 2) {
      throw entry.refuse(
          "this describes a grid in the plane, but the domain has z; give "
              + form
              + ". A section with the shape [nx, 1, nz] is repeated along y");
    }
    if (dimension == 2 && entry.items().size() == 3) {
      throw entry.refuse(
          "expected "
              + form
              + " but found 3 entries; a cube needs domain.z, and decimals a point, not a comma");
    }
    return entry.tuple(dimension, form);
  }

  private static double positive(DocumentKey entry, NameScope scope) {
    double value = scope.real(entry);
    if (value <= 0) {
      throw entry.refuse(
          "must be positive, not "
              + Formula.show(value)
              + "; to mirror a grid, read it as "
              + GridSpec.mirrored(scope.dimension()).replace("v", "name"));
    }
    return value;
  }
}
