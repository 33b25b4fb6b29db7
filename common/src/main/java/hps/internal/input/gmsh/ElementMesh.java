package hps.internal.input.gmsh;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * A conforming mesh of triangles and quadrilaterals, straight or curved, none of them folded. It is
 * immutable and safe for many threads. Elements and nodes are indexed from 0, and edge k of an
 * element runs from its corner k to the next.
 */
public final class ElementMesh implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ElementOutlines outlines;
  private final EdgeAdjacency adjacency;
  private final PhysicalGroups groups;
  private final double[] bounds;
  private transient volatile @Nullable ElementLocator locator;
  private volatile @Nullable String digest;

  ElementMesh(ElementOutlines outlines, EdgeAdjacency adjacency, PhysicalGroups groups) {
    this.outlines = outlines;
    this.adjacency = adjacency;
    this.groups = groups;
    Envelope box = new Envelope();
    for (int halfEdge : adjacency.boundary()) {
      box.expandToInclude(
          outlines.curve(EdgeAdjacency.element(halfEdge), EdgeAdjacency.edge(halfEdge)).tightBox());
    }
    this.bounds = new double[] {box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()};
  }

  /** How many elements there are. */
  public int size() {
    return outlines.size();
  }

  /** An element's number in the file: the first, if it is listed for several physical groups. */
  public long number(int element) {
    return outlines.number(element);
  }

  /** Three or four nodes, counterclockwise. */
  public int[] corners(int element) {
    int[] corners = new int[outlines.cornerCount(element)];
    Arrays.setAll(corners, corner -> outlines.corner(element, corner));
    return corners;
  }

  /**
   * The nodes along an edge, ends included, evenly spaced in its parameter. A neighbour has the
   * same nodes in reverse or, if its order differs, other nodes on the same curve.
   */
  public int[] edgeNodes(int element, int edge) {
    return outlines.edgeNodes(element, checked(element, edge));
  }

  public double x(int node) {
    return outlines.x(node);
  }

  public double y(int node) {
    return outlines.y(node);
  }

  /** The element across an edge, or -1 on the boundary. */
  public int neighbour(int element, int edge) {
    return adjacency.neighbour(element, checked(element, edge));
  }

  /** The physical surfaces. One with no name is called {@code surface_<tag>}. */
  public List<String> surfaceNames() {
    return groups.surfaceNames();
  }

  /** Whether an element is in a surface, by its index in {@link #surfaceNames}. */
  public boolean isIn(int element, int surface) {
    return Arrays.binarySearch(groups.surfacesOf(element), surface) >= 0;
  }

  /** The physical curves with an edge on the boundary. One with no name is {@code curve_<tag>}. */
  public List<String> curveNames() {
    return groups.curveNames();
  }

  /** The physical curves with no edge on the boundary. */
  public List<String> innerCurveNames() {
    return groups.innerCurveNames();
  }

  /** The curves that a boundary edge is in, by their indices in {@link #curveNames}. */
  public int[] curvesOf(int element, int edge) {
    return groups.curvesOf(element, checked(element, edge));
  }

  /** The element that holds a point, or misses it by under 1e-9 of its own size; otherwise -1. */
  public int elementAt(double x, double y) {
    ElementLocator known = locator;
    return (known == null ? buildLocator() : known).elementAt(x, y);
  }

  /** xmin, xmax, ymin and ymax, which a curved edge may reach between its nodes. */
  public double[] bounds() {
    return bounds.clone();
  }

  /**
   * A digest of the edges, to 13 digits, the order of the elements, their connectivity and their
   * groups. The tags of nodes and elements and the encoding of the file do not change it.
   */
  public String digest() {
    String known = digest;
    if (known == null) {
      known = ElementMeshDigest.of(outlines, groups);
      digest = known;
    }
    return known;
  }

  private synchronized ElementLocator buildLocator() {
    ElementLocator known = locator;
    if (known == null) {
      known = new ElementLocator(outlines);
      locator = known;
    }
    return known;
  }

  private int checked(int element, int edge) {
    return Objects.checkIndex(edge, outlines.cornerCount(element));
  }
}
