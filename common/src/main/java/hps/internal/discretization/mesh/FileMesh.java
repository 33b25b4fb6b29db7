package hps.internal.discretization.mesh;

import hps.internal.discretization.fitting.MaterialInterface;
import hps.internal.discretization.fitting.MaterialInterfaces;
import hps.internal.discretization.fitting.PlanarMesh;
import hps.internal.discretization.geometry.Blend;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.Bulge;
import hps.internal.input.shape.ChebyshevArc;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.CurvePoint;
import hps.internal.input.shape.StraightLine;
import hps.internal.input.shape.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The patches of a mesh from a file. They keep its curved edges, and fill them by blending. */
final class FileMesh {
  /** An edge that is within this share of its length of a straight line is one. */
  private static final double STRAIGHT = 1e-13;

  /**
   * A curve that is within this share of the domain of the elements' edges is taken to lie on them.
   */
  private static final double ALIGNED = 1e-5;

  private final Operator operator;
  private final ElementMesh file;

  FileMesh(Operator operator, ElementMesh file) {
    this.operator = operator;
    this.file = file;
  }

  /** On a lattice of which every cell is replaced. */
  Mesh on(Mesh lattice, AbsorbingSides layers) {
    List<PlanarMesh.Element> elements = new ArrayList<>();
    int[] first = new int[file.size()];
    for (int k = 0; k < file.size(); k++) {
      PlanarMesh.Element given = element(k);
      first[k] = firstCorner(given.blend(), k);
      elements.add(given.from(first[k]));
    }
    Map<Cell, Integer> absent =
        lattice.leavesIn(lattice.everywhere()).stream()
            .collect(Collectors.toMap(cell -> cell, cell -> Domain.INSIDE));
    return lattice.with(
        new ForestAssembly(operator, lattice, absent, layers)
            .of(
                new PlanarMesh(elements),
                (k, edge) -> boundary(k, (edge + first[k]) % file.corners(k).length)));
  }

  private Vec node(int index) {
    return new Vec(file.x(index), file.y(index));
  }

  private PlanarMesh.Element element(int k) {
    int[] corners = file.corners(k);
    List<Bulge> edges =
        IntStream.range(0, corners.length)
            .mapToObj(edge -> bulge(file.edgeNodes(k, edge)))
            .toList();
    return new PlanarMesh.Element(
        Arrays.stream(corners).boxed().toList(),
        new Blend(Arrays.stream(corners).mapToObj(this::node).toList(), edges));
  }

  /** The same to the last bit for both elements of the edge. */
  private Bulge bulge(int[] nodes) {
    int order = nodes.length - 1;
    if (nodes[0] > nodes[order]) {
      return bulge(IntStream.rangeClosed(0, order).map(k -> nodes[order - k]).toArray()).reversed();
    }
    Vec from = node(nodes[0]);
    Vec to = node(nodes[order]);
    List<Vec> offsets =
        IntStream.rangeClosed(0, order)
            .mapToObj(k -> node(nodes[k]).minus(from.toward(to, (double) k / order)))
            .toList();
    Vec along = to.minus(from).unit();
    if (offsets.stream()
        .allMatch(
            offset ->
                Math.abs(along.cross(offset)) <= STRAIGHT * (from.distance(to) + from.length()))) {
      return Bulge.NONE;
    }
    return ChebyshevArc.of(t -> interpolated(offsets, (1 + t) / 2 * order)).upTo(order).bulge();
  }

  /** The polynomial through values at 0, 1 and so on, by Neville's scheme. */
  private static Vec interpolated(List<Vec> values, double at) {
    Vec[] table = values.toArray(Vec[]::new);
    for (int width = 1; width < table.length; width++) {
      for (int k = 0; k + width < table.length; k++) {
        table[k] = table[k].toward(table[k + 1], (at - k) / width);
      }
    }
    return table[0];
  }

  /**
   * A triangle's apex faces its shortest edge, unless another makes its Jacobian much more even.
   */
  private int firstCorner(Blend blend, int element) {
    int best = 0;
    double bestMerit = 0;
    for (int corner = 0; corner < (blend.isTriangle() ? 3 : 1); corner++) {
      Blend turned = blend.from(corner);
      double merit =
          (turned.quality(false).evenness() + 1e-6)
              / turned.corners().get(1).distance(turned.corners().get(2));
      if (merit > bestMerit) {
        best = corner;
        bestMerit = merit;
      }
    }
    if (bestMerit == 0) {
      throw operator.refuse(
          "mesh.file",
          "element "
              + file.number(element)
              + " is so curved that it is folded when filled from its edges; mesh more finely there");
    }
    return best;
  }

  /**
   * The first of an edge's physical curves that has a condition, or else the rest of the boundary.
   */
  private int boundary(int element, int edge) {
    if (Arrays.stream(file.edgeNodes(element, edge))
        .allMatch(index -> operator.domain().isOnTheAxis(node(index)))) {
      return RectangleSide.XMIN.index();
    }
    int first = operator.domain().firstOuter();
    return Arrays.stream(file.curvesOf(element, edge))
        .map(curve -> first + curve)
        .filter(
            own ->
                operator.conditions().stream().anyMatch(condition -> condition.boundary() == own))
        .findFirst()
        .orElse(first + file.curveNames().size());
  }

  /**
   * Drops each interface of a formula that passes through an element, since a file's mesh is taken
   * as it is.
   */
  void dropCrossing(MaterialInterfaces interfaces) {
    Rectangle bounds = operator.domain().bounds();
    double size = bounds.envelope().getDiameter();
    for (MaterialInterface own : interfaces.all()) {
      List<Curve> curves = new ArrayList<>(own.curves());
      for (int axis = 0; axis < 2; axis++) {
        for (double line : own.lines().get(axis)) {
          curves.add(
              new StraightLine(
                  Vec.of(axis, line, bounds.min(1 - axis)),
                  Vec.of(axis, line, bounds.max(1 - axis))));
        }
      }
      curves.stream()
          .flatMap(
              curve ->
                  IntStream.range(0, 1000)
                      .mapToObj(k -> curve.at(curve.length() * (k + 0.4871) / 1000)))
          .filter(
              at ->
                  own.changesAcross(at, ActiveCurves.PROBE * MaterialInterfaces.tolerance(bounds))
                      && isWithinAnElement(at, ALIGNED * size))
          .findFirst()
          .ifPresent(
              at ->
                  interfaces.drop(
                      own, at.position(), "is not on the edges of the file's elements"));
    }
  }

  private boolean isWithinAnElement(CurvePoint at, double distance) {
    Vec left = ActiveCurves.beside(at, distance);
    Vec right = ActiveCurves.beside(at, -distance);
    int element = file.elementAt(left.x(), left.y());
    return element >= 0 && element == file.elementAt(right.x(), right.y());
  }
}
