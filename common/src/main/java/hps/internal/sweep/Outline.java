package hps.internal.sweep;

import hps.internal.leaf.Discretization;
import hps.internal.merge.Interface;
import hps.internal.mesh.Border.Contact;
import hps.internal.mesh.Cell;
import hps.internal.mesh.Division;
import hps.internal.mesh.Edge;
import hps.internal.mesh.Mesh;
import java.util.ArrayList;
import java.util.List;

/** A box's open edges, in the order that its build gives them, without building it. */
public final class Outline {
  private Outline() {}

  /** For region {@code index} at a depth of the division. */
  public static List<Edge> of(
      Discretization discretization, Division division, int depth, int index) {
    if (depth == division.depth()) {
      Mesh mesh = discretization.mesh();
      return of(mesh, mesh.leavesIn(division.regions().get(index)));
    }
    return merged(
        of(discretization, division, depth + 1, 2 * index),
        of(discretization, division, depth + 1, 2 * index + 1));
  }

  private static List<Edge> of(Mesh mesh, List<Cell> cells) {
    if (cells.size() > 1) {
      int cut = Bisection.split(cells);
      return merged(of(mesh, cells.subList(0, cut)), of(mesh, cells.subList(cut, cells.size())));
    }
    List<Edge> edges = new ArrayList<>();
    for (int side = 0; side < 4 * cells.size(); side++) {
      mesh.border(cells.get(0), side).contacts().stream().map(Contact::edge).forEach(edges::add);
    }
    return edges;
  }

  private static List<Edge> merged(List<Edge> a, List<Edge> b) {
    return Interface.between(a, b, 1).outerEdges(a, b);
  }
}
