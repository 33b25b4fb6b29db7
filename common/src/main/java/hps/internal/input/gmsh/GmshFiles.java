package hps.internal.input.gmsh;

import hps.internal.input.format.FileAccess;
import hps.internal.input.format.SequentialInput;
import hps.internal.input.formula.KeyLocation;

/** Reads plane meshes in Gmsh's MSH formats 2.2 and 4.1, as text or binary. */
public final class GmshFiles {
  private GmshFiles() {}

  /**
   * The triangles and quadrilaterals of a file, in its order.
   *
   * @throws hps.error.BadInputException if the file is damaged, or its mesh is not plane, has a
   *     folded element or does not conform
   */
  public static ElementMesh read(FileAccess files, String location, KeyLocation origin) {
    MeshRefusals refusals = new MeshRefusals(location, origin);
    MshContents contents =
        SequentialInput.read(
            files, location, origin, input -> MshParser.parse(new MshScanner(input), refusals));
    ElementOutlines outlines = contents.outlines();
    EdgeAdjacency adjacency = EdgeAdjacency.of(outlines, contents.clockwise(), refusals);
    PhysicalGroups groups = PhysicalGroups.of(contents, outlines, adjacency);
    OverlapCheck.run(outlines, adjacency, groups, refusals);
    return new ElementMesh(outlines, adjacency, groups);
  }
}
