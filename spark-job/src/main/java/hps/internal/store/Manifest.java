package hps.internal.store;

import hps.internal.leaf.Discretization;
import hps.internal.mesh.Division;
import hps.internal.plan.BuildPlan;
import java.util.List;

/**
 * All that fixes a build's pieces, whatever today's mesher and planner would choose.
 *
 * @param tiles for each tiled merge, by depth from the root and then by box
 * @param warnings about the mesh, to be repeated by every solve
 */
public record Manifest(
    Discretization discretization,
    BuildPlan plan,
    Division division,
    List<Tiling> tiles,
    List<String> warnings) {

  /** How a merge's front is cut. */
  public record Tiling(int innerWidth, int outerWidth, int strips) {}
}
