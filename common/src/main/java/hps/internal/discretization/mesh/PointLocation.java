package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.BlendMapping;
import hps.internal.discretization.geometry.BlendMapping.Preimage;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the leaves of a mesh that hold a point. */
final class PointLocation {
  /** A point this many tolerances outside a curved boundary counts as on it. */
  private static final double OUTSIDE = 10;

  /** Leaves that are this many tolerances farther than the nearest still touch the point. */
  private static final double TOUCHING = 1e-3;

  private PointLocation() {}

  /** In each leaf of the domain that holds the point with these parameters, or touches it. */
  static List<PointInLeaf> all(Mesh mesh, Vec at) {
    List<PointInLeaf> places = onLattice(mesh, at);
    if (mesh.forest().patches().isEmpty() || !at.isFinite()) {
      return places;
    }
    double tolerance = MaterialInterfaces.tolerance(mesh.bounds());
    Map<Cell, Preimage> near = new LinkedHashMap<>();
    mesh.forest()
        .rootsNear(at.around(OUTSIDE * tolerance))
        .forEach(root -> near.put(root, mapping(mesh, root).preimage(at)));
    double least =
        places.isEmpty()
            ? near.values().stream().mapToDouble(Preimage::distance).min().orElse(0)
            : 0;
    near.forEach(
        (root, found) -> {
          if (found.distance() <= Math.min(OUTSIDE * tolerance, least + TOUCHING * tolerance)) {
            inPatch(mesh, root, found.reference(), TOUCHING * tolerance, places);
          }
        });
    return places;
  }

  private static BlendMapping mapping(Mesh mesh, Cell cell) {
    return (BlendMapping) mesh.shape(cell).chart();
  }

  private static void inPatch(
      Mesh mesh, Cell root, Vec reference, double slack, List<PointInLeaf> places) {
    if (!mesh.forest().isWholeTriangle(root) || !mesh.isSplit(root)) {
      descend(mesh, root, reference, places);
      return;
    }
    Vec point = mapping(mesh, root).at(reference.x(), reference.y()).at();
    List<Cell> parts = mesh.children(root);
    List<Preimage> found = parts.stream().map(part -> mapping(mesh, part).preimage(point)).toList();
    double least = found.stream().mapToDouble(Preimage::distance).min().orElseThrow();
    IntStream.range(0, 3)
        .filter(k -> found.get(k).distance() <= least + slack)
        .forEach(k -> descend(mesh, parts.get(k), found.get(k).reference(), places));
  }

  private static void descend(Mesh mesh, Cell cell, Vec reference, List<PointInLeaf> places) {
    if (!mesh.isSplit(cell)) {
      places.add(new PointInLeaf(cell, clamp(reference.x()), clamp(reference.y())));
      return;
    }
    for (Cell child : mesh.children(cell)) {
      Vec inner =
          reference
              .times(2)
              .minus(new Vec(2 * (double) (child.i() & 1) - 1, 2 * (double) (child.j() & 1) - 1));
      if (Math.max(Math.abs(inner.x()), Math.abs(inner.y()))
          <= 1 + Math.scalb(1e-13, child.level())) {
        descend(mesh, child, inner, places);
      }
    }
  }

  private static List<PointInLeaf> onLattice(Mesh mesh, Vec at) {
    long x = mesh.axisGrid(0).position(at.x());
    long y = mesh.axisGrid(1).position(at.y());
    List<PointInLeaf> places = new ArrayList<>(1);
    for (int k = 0; k < 4 && x >= 0 && y >= 0; k++) {
      Cell leaf = leafAt(mesh, new Cell(Cell.FINEST, x - k % 2, y - k / 2));
      if (leaf != null && places.stream().noneMatch(place -> place.cell().equals(leaf))) {
        places.add(
            new PointInLeaf(leaf, reference(mesh, leaf, 0, at), reference(mesh, leaf, 1, at)));
      }
    }
    return places;
  }

  private static @Nullable Cell leafAt(Mesh mesh, Cell speck) {
    Cell cell = speck.ancestor(0);
    if (!mesh.isInDomain(cell) || !mesh.has(cell)) {
      return null;
    }
    while (mesh.isSplit(cell)) {
      cell = speck.ancestor(cell.level() + 1);
    }
    return cell;
  }

  private static double reference(Mesh mesh, Cell leaf, int axis, Vec at) {
    AxisInterval span = mesh.axisGrid(axis).span(leaf.level(), leaf.index(axis));
    return clamp((at.along(axis) - span.centre()) / span.half());
  }

  private static double clamp(double reference) {
    return Math.max(-1, Math.min(1, reference));
  }
}
