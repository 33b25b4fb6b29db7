package hps.internal.discretization.estimate;

import hps.internal.discretization.mesh.Mesh;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Refines across a layer that runs along a whole row or column of the lattice, by adding a line. A
 * layer of width d then takes log(1 / d) rows of thin leaves, where splitting leaves takes 1 / d.
 */
public final class LineRefinement {
  /** A column is halved if this share of its cells are unresolved across it alone. */
  private static final double MOST = 0.6;

  private LineRefinement() {}

  /** The mesh with more lines, if any are called for; otherwise with the marked leaves split. */
  public static Mesh refine(Mesh mesh, List<MarkedLeaf> marked) {
    Mesh lined = mesh;
    for (int axis = 0; axis < 2 && !mesh.hasPatches(); axis++) {
      lined = lined.withHalved(axis, columns(mesh, marked, axis));
    }
    return lined.leafCount() > mesh.leafCount()
        ? lined
        : mesh.refined(marked.stream().map(MarkedLeaf::cell).toList());
  }

  private static Set<Long> columns(Mesh mesh, List<MarkedLeaf> marked, int axis) {
    Set<Long> split =
        mesh.splitCells().stream()
            .map(cell -> cell.ancestor(0).index(axis))
            .collect(Collectors.toSet());
    Map<Long, Long> counts =
        marked.stream()
            .filter(
                own -> own.axis() == axis && own.cell().level() == 0 && mesh.isInDomain(own.cell()))
            .collect(Collectors.groupingBy(own -> own.cell().index(axis), Collectors.counting()));
    return counts.keySet().stream()
        .filter(
            column ->
                !split.contains(column)
                    && (double) counts.get(column) >= MOST * mesh.axisGrid(1 - axis).inside())
        .filter(column -> mesh.axisGrid(axis).canHalve(column))
        .collect(Collectors.toSet());
  }
}
