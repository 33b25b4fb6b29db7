package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.AxisInterval;
import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.geometry.Extrusion;
import hps.internal.discretization.mesh.PatchTable.PatchSide;
import hps.internal.input.formula.Branch;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Operator;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.commons.numbers.complex.Complex;

/**
 * Adds the patches beyond the absorbing parts of a shape's outline or of a mesh file's boundary.
 */
final class CurvedLayer {
  /**
   * Elements of low order leave kinks in a smooth boundary, which may be this concave, in radians.
   */
  private static final double MOST_CONCAVE = 0.02;

  /** A sharper corner gets a block of cells that absorb along both normals. */
  private static final double SHARP = 0.2;

  /**
   * A vertex on the boundary, moved out by some cells along the normals of the edges before and
   * after it.
   */
  private record LayerVertex(Integer vertex, int before, int after) {}

  private final Operator operator;
  private final PatchTable table;
  private final List<BoundaryEdge> absorbing;
  private final Map<Integer, BoundaryEdge> leaving = new HashMap<>();
  private final Map<Integer, BoundaryEdge> arriving = new HashMap<>();

  CurvedLayer(Operator operator, PatchTable table, List<BoundaryEdge> edges) {
    this.operator = operator;
    this.table = table;
    absorbing = edges.stream().filter(this::absorbs).toList();
    for (BoundaryEdge edge : absorbing.isEmpty() ? absorbing : edges) {
      leaving.put(edge.start(), edge);
      arriving.put(edge.end(), edge);
    }
  }

  private boolean absorbs(BoundaryEdge edge) {
    return edge.boundary() >= 4
        && operator.kind(edge.boundary()) == BoundaryCondition.Kind.ABSORBING;
  }

  void add(Chart chart, AbsorbingSides layers) {
    if (absorbing.isEmpty()) {
      return;
    }
    List<ElementMap> cells =
        absorbing.stream()
            .map(edge -> edge.side().patch())
            .map(k -> table.patch(k).shape(chart, table.patch(k).root(k), Branch.NONE))
            .toList();
    double longest =
        absorbing.stream()
            .mapToDouble(edge -> 2 * edge.at(0).tangent().length())
            .max()
            .orElseThrow();
    List<AxisInterval> depths = new ArrayList<>();
    Complex reached = Complex.ZERO;
    for (Complex width : layers.beyond(absorbing.get(0).boundary(), cells, longest)) {
      depths.add(new AxisInterval(0, 0, 1, reached.add(width.multiply(0.5)), width.multiply(0.5)));
      reached = reached.add(width);
    }
    for (BoundaryEdge edge : absorbing) {
      refuseIfConcave(edge);
      addBeyond(edge, depths);
      if (isSharp(edge, leaving.get(edge.end()))) {
        addCorner(edge, leaving.get(edge.end()), depths);
      }
    }
  }

  private void refuseIfConcave(BoundaryEdge edge) {
    BoundaryEdge next = leaving.get(edge.end());
    boolean atEnd = absorbs(next) && turn(edge, next) < -MOST_CONCAVE;
    if (atEnd
        || edge.outward(-1).angleTo(edge.outward(0)) < -MOST_CONCAVE
        || edge.outward(0).angleTo(edge.outward(1)) < -MOST_CONCAVE) {
      throw operator.refuse(
          operator.domain().key(edge.boundary()),
          "the boundary is concave near "
              + (atEnd ? edge.to() : edge.at(0).position())
              + ", where no layer fits outside it; absorb on a convex curve only");
    }
  }

  private static double turn(BoundaryEdge edge, BoundaryEdge next) {
    return edge.outward(1).angleTo(next.outward(-1));
  }

  private boolean isSharp(BoundaryEdge edge, BoundaryEdge next) {
    return absorbs(edge) && absorbs(next) && turn(edge, next) > SHARP;
  }

  /**
   * The direction in which an edge's layer leaves one of its ends. A wall goes straight on, if it
   * leads outward.
   */
  private Vec outward(BoundaryEdge edge, int end) {
    BoundaryEdge other = end < 0 ? arriving.get(edge.start()) : leaving.get(edge.end());
    Vec normal = edge.outward(end);
    if (!absorbs(other)) {
      Vec wall = other.at(-end).tangent().unit().times(-end);
      return wall.dot(normal) > 0.5 ? wall : normal;
    }
    return (end < 0 ? isSharp(other, edge) : isSharp(edge, other))
        ? normal
        : normal.plus(other.outward(-end)).unit();
  }

  private static Object vertex(Integer vertex, int before, int after) {
    return before + after == 0 ? vertex : new LayerVertex(vertex, before, after);
  }

  private void addBeyond(BoundaryEdge edge, List<AxisInterval> depths) {
    BoundaryEdge before = arriving.get(edge.start());
    BoundaryEdge after = leaving.get(edge.end());
    IntFunction<Object> start =
        depth ->
            isSharp(before, edge) ? vertex(edge.start(), 0, depth) : vertex(edge.start(), depth, 0);
    var extrusion =
        new Extrusion(
            edge.from(),
            edge.to(),
            edge.element().blend().edges().get(edge.number()),
            outward(edge, -1),
            outward(edge, 1),
            Vec.ZERO);
    for (int k = 0; k < depths.size(); k++) {
      List<PatchSide> sides =
          table.add(
              patch(edge, extrusion, depths.get(k), AxisInterval.inside(0, 1)),
              start.apply(k),
              start.apply(k + 1),
              vertex(edge.end(), k + 1, 0),
              vertex(edge.end(), k, 0));
      if (!absorbs(before)) {
        table.link(sides.get(RectangleSide.YMIN.index()), Link.closed(before.boundary()));
      }
      if (!absorbs(after)) {
        table.link(sides.get(RectangleSide.YMAX.index()), Link.closed(after.boundary()));
      }
    }
  }

  private void addCorner(BoundaryEdge edge, BoundaryEdge next, List<AxisInterval> depths) {
    var extrusion =
        new Extrusion(
            edge.to(), edge.to(), Bulge.NONE, edge.outward(1), edge.outward(1), next.outward(-1));
    Integer v = edge.end();
    for (int i = 0; i < depths.size(); i++) {
      for (int j = 0; j < depths.size(); j++) {
        table.add(
            patch(edge, extrusion, depths.get(i), depths.get(j)),
            vertex(v, i, j),
            vertex(v, i + 1, j),
            vertex(v, i + 1, j + 1),
            vertex(v, i, j + 1));
      }
    }
  }

  private Patch patch(
      BoundaryEdge edge, Extrusion extrusion, AxisInterval outward, AxisInterval along) {
    Patch inner = table.patch(edge.side().patch());
    return Patch.of(extrusion, outward, along, inner.witness(), Arrays.copyOf(inner.topology(), 2));
  }
}
