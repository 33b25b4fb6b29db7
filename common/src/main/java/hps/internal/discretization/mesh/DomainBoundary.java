package hps.internal.discretization.mesh;

import hps.internal.discretization.geometry.ElementMap;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.gmsh.ElementMesh;
import hps.internal.input.model.BoundaryCondition;
import hps.internal.input.model.Domain;
import hps.internal.input.model.Operator;
import hps.internal.input.model.Rectangle;
import hps.internal.input.model.RectangleSide;
import hps.internal.input.shape.PointList;
import hps.internal.input.shape.Vec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells on which part of the domain's boundary a leaf's side lies, whatever its condition. */
public record DomainBoundary(Operator operator, Mesh mesh) {
  private static final double[] MIDDLE = {0};

  /** The boundary's number, or {@link Domain#INSIDE}. The leaf must be one of the domain. */
  public int at(Cell leaf, RectangleSide side) {
    SideNeighbours border = mesh.border(leaf, side);
    if (border.isClosed()) {
      boolean point =
          border.boundary() == SideNeighbours.APEX
              || (leaf.isOnLattice() && mesh.shape(leaf).isCollapsed(side));
      return point ? Domain.INSIDE : border.boundary();
    }
    SideNeighbours.Neighbour contact = border.contacts().get(0);
    if (contact.wrap() != 0) {
      return contact.wrappedSide().index();
    }
    return mesh.isInDomain(contact.neighbour()) ? Domain.INSIDE : absorbing(leaf, side);
  }

  private int absorbing(Cell leaf, RectangleSide side) {
    Domain domain = operator.domain();
    if (!domain.hasSides()) {
      return domain.firstOuter();
    }
    if (leaf.isOnLattice()) {
      return side.index();
    }
    SamplePoints middle = side.at(MIDDLE, mesh.shape(leaf)::positions);
    PointList found =
        mesh.chart()
            .parameters(new PointList(new double[] {middle.x(0)}, new double[] {middle.y(0)}));
    Vec place = new Vec(found.x()[0], found.y()[0]);
    return RectangleSide.ALL.stream()
        .filter(own -> operator.kind(own.index()) == BoundaryCondition.Kind.ABSORBING)
        .min(
            Comparator.comparingDouble(
                own -> Math.abs(place.along(own.axis()) - domain.bounds().at(own))))
        .orElseThrow()
        .index();
  }

  /** Whether a boundary is a periodic side that a map lays on its opposite, as around a ring. */
  public boolean isSeam(int boundary) {
    Domain domain = operator.domain();
    if (domain.map() == null || operator.kind(boundary) != BoundaryCondition.Kind.PERIODIC) {
      return false;
    }
    int axis = RectangleSide.ALL.get(boundary).axis();
    Rectangle bounds = domain.bounds();
    double along = bounds.min(1 - axis) + 0.618 * bounds.length(1 - axis);
    Vec first = domain.position(Vec.of(axis, bounds.min(axis), along));
    Vec second = domain.position(Vec.of(axis, bounds.max(axis), along));
    return first.distance(second) < 1e-9 * mesh.chart().extent().envelope().getDiameter();
  }

  /** Whether a leaf's side on the boundary of a mesh file belongs to a physical curve. */
  public boolean isOnCurve(Cell leaf, RectangleSide side, ElementMesh file, int curve) {
    Cell root = leaf.ancestor(0);
    ElementMap shape = mesh.shape(root);
    RectangleSide whole =
        RectangleSide.ALL.stream()
            .filter(own -> holds(Link.to(root, own, false, 0), leaf, side))
            .findFirst()
            .orElseThrow();
    SamplePoints ends = whole.at(new double[] {-1, 1}, shape::positions);
    SamplePoints centre = shape.positions(MIDDLE, MIDDLE);
    int element = file.elementAt(centre.x(0), centre.y(0));
    int[] corners = file.corners(element);
    int edge =
        IntStream.range(0, corners.length)
            .boxed()
            .min(
                Comparator.comparingDouble(
                    k -> {
                      int next = corners[(k + 1) % corners.length];
                      return Math.hypot(
                          file.x(corners[k]) + file.x(next) - ends.x(0) - ends.x(1),
                          file.y(corners[k]) + file.y(next) - ends.y(0) - ends.y(1));
                    }))
            .orElseThrow();
    return Arrays.stream(file.curvesOf(element, edge)).anyMatch(own -> own == curve);
  }

  /** Whether the side of one of a leaf's ancestors holds that leaf's side. */
  private boolean holds(Link outer, Cell leaf, RectangleSide side) {
    Cell cell = outer.cell();
    if (!cell.equals(leaf.ancestor(cell.level())) || mesh.shape(cell).isCollapsed(outer.side())) {
      return false;
    }
    return cell.equals(leaf)
        ? outer.side() == side
        : IntStream.range(0, 2)
            .anyMatch(
                half -> holds(mesh.forest().partOfSide(cell, outer.side(), 1, half), leaf, side));
  }

  /** The unrefined cells that lie between the domain and its absorbing layers. */
  public List<Cell> collar() {
    return Stream.concat(
            RectangleSide.ALL.stream()
                .flatMap(side -> mesh.beyond(side, Integer.MAX_VALUE).stream()),
            mesh.forest()
                .roots()
                .filter(root -> !mesh.isInDomain(root) && !mesh.shape(root).isStretched()))
        .toList();
  }
}
