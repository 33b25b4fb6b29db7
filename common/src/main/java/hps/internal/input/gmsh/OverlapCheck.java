package hps.internal.input.gmsh;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.hprtree.HPRtree;

/**
 * Refuses elements that touch or overlap without sharing nodes.
 *
 * <p>Only the edges with no neighbour need be looked at. No element is folded and shared edges run
 * opposite ways, so a point is covered as often as those edges wind round it. Where that is twice,
 * two of them cross, or one lies wholly in another element.
 */
final class OverlapCheck {
  /** Points are taken to coincide below this part of the shortest side of their elements. */
  private static final double CONTACT = 1e-5;

  private final ElementOutlines outlines;
  private final MeshRefusals refusals;
  private final List<UnsharedEdge> edges = new ArrayList<>();
  private final HPRtree index = new HPRtree();
  private final Set<CrackSide> cracks = new HashSet<>();

  private record UnsharedEdge(
      int halfEdge, BezierEdge curve, Coordinate middle, double tolerance, boolean named) {
    int element() {
      return EdgeAdjacency.element(halfEdge);
    }

    Envelope reach() {
      Envelope box = new Envelope(curve.box());
      box.expandBy(tolerance);
      return box;
    }
  }

  /** An edge that lies on purpose along an element that is not its own. */
  private record CrackSide(int halfEdge, int facingElement) {}

  private OverlapCheck(ElementOutlines outlines, MeshRefusals refusals) {
    this.outlines = outlines;
    this.refusals = refusals;
  }

  static void run(
      ElementOutlines outlines,
      EdgeAdjacency adjacency,
      PhysicalGroups groups,
      MeshRefusals refusals) {
    OverlapCheck check = new OverlapCheck(outlines, refusals);
    for (int halfEdge : adjacency.boundary()) {
      check.add(halfEdge, groups);
    }
    // Hanging nodes go first, since on a curve they bring slight overlaps with them.
    check.forNearbyEdges(check::requireNoHangingNode);
    check.forNearbyEdges(check::requireNoContact);
    for (int element = 0; element < outlines.size(); element++) {
      check.requireNoEdgeInside(element);
    }
  }

  private void add(int halfEdge, PhysicalGroups groups) {
    int element = EdgeAdjacency.element(halfEdge);
    int side = EdgeAdjacency.edge(halfEdge);
    BezierEdge curve = outlines.curve(element, side);
    double tolerance = CONTACT * outlines.shortestSide(element) + outlines.resolution(element);
    boolean named = groups.curvesOf(element, side).length > 0;
    UnsharedEdge edge = new UnsharedEdge(halfEdge, curve, curve.at(0.5), tolerance, named);
    edges.add(edge);
    index.insert(edge.reach(), edge);
  }

  private void forNearbyEdges(BiConsumer<UnsharedEdge, UnsharedEdge> check) {
    for (UnsharedEdge edge : edges) {
      index.query(
          edge.reach(),
          item -> {
            if (item instanceof UnsharedEdge other && other.halfEdge() != edge.halfEdge()) {
              check.accept(edge, other);
            }
          });
    }
  }

  private void requireNoHangingNode(UnsharedEdge edge, UnsharedEdge other) {
    double tolerance = Math.min(edge.tolerance(), other.tolerance());
    LineSegment ends = edge.curve().chord();
    for (int end = 0; end < 2; end++) {
      Coordinate node = other.curve().chord().getCoordinate(end);
      if (edge.element() != other.element()
          && Math.min(node.distance(ends.p0), node.distance(ends.p1)) > 2 * tolerance
          && edge.curve().isNear(node, tolerance)) {
        throw refusals.hangingNode(number(edge), number(other), node.x, node.y);
      }
    }
  }

  private void requireNoContact(UnsharedEdge edge, UnsharedEdge other) {
    double tolerance = Math.min(edge.tolerance(), other.tolerance());
    LineSegment ends = edge.curve().chord();
    LineSegment otherEnds = other.curve().chord();
    boolean coincide =
        ends.p0.distance(otherEnds.p1) <= 2 * tolerance
            && ends.p1.distance(otherEnds.p0) <= 2 * tolerance
            && other.curve().isNear(edge.middle(), tolerance);
    if (coincide && edge.named() && other.named()) {
      cracks.add(new CrackSide(edge.halfEdge(), other.element()));
    } else if (coincide) {
      throw refusals.unnamedCrack(number(edge), number(other), edge.middle().x, edge.middle().y);
    } else if (edge.halfEdge() < other.halfEdge()
        && edge.curve().crosses(other.curve(), tolerance)) {
      throw edge.element() == other.element()
          ? refusals.folded(number(edge), ends.p0.x, ends.p0.y)
          : refusals.overlap(number(edge), number(other));
    }
  }

  private void requireNoEdgeInside(int element) {
    Envelope box = outlines.box(element);
    box.expandBy(outlines.resolution(element));
    index.query(
        box,
        item -> {
          if (item instanceof UnsharedEdge edge
              && edge.element() != element
              && box.contains(edge.middle())
              && covers(element, edge.middle())
              && !cracks.contains(new CrackSide(edge.halfEdge(), element))) {
            throw refusals.overlap(number(edge), outlines.number(element));
          }
        });
  }

  private boolean covers(int element, Coordinate point) {
    return outlines.encloses(element, point)
        || outlines.isOnOutline(element, point, outlines.resolution(element));
  }

  private long number(UnsharedEdge edge) {
    return outlines.number(edge.element());
  }
}
