package hps.internal.input.gmsh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects what a file lists, in either format, and turns its elements into outlines. */
final class MshContents {
  /** How far z may vary, relative to the mesh's width. */
  private static final double FLATNESS = 1e-8;

  private final MeshRefusals refusals;
  private final TagIndex nodeOfTag = new TagIndex();
  private double[] coordinates = new double[3 * 16];
  private int nodeCount;

  private final List<ListedElement> elements = new ArrayList<>();
  private final TagIndex elementOfNodes = new TagIndex();
  private final List<ListedElement> lines = new ArrayList<>();
  private final Map<Integer, String> curveNames = new HashMap<>();
  private final Map<Integer, String> surfaceNames = new HashMap<>();

  private final BitSet clockwise = new BitSet();
  private int[] outlineIndexOfNode = new int[0];

  /** An element as the file gives it, with the tags of its physical groups. */
  @SuppressWarnings("ArrayRecordComponent")
  record ListedElement(long number, GmshElementType type, int[] nodes, Set<Integer> groups) {}

  MshContents(MeshRefusals refusals) {
    this.refusals = refusals;
  }

  void addName(int dimension, int tag, String name) {
    if (!name.isBlank() && (dimension == 1 || dimension == 2)) {
      (dimension == 1 ? curveNames : surfaceNames).put(tag, name);
    }
  }

  void addNode(long tag, double x, double y, double z) {
    if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
      throw refusals.nonFiniteNode(tag);
    }
    if (nodeOfTag.putIfAbsent(tag, nodeCount) != TagIndex.ABSENT) {
      throw refusals.repeatedNode(tag);
    }
    if (3 * nodeCount == coordinates.length) {
      coordinates = Arrays.copyOf(coordinates, 2 * coordinates.length);
    }
    coordinates[3 * nodeCount] = x;
    coordinates[3 * nodeCount + 1] = y;
    coordinates[3 * nodeCount + 2] = z;
    nodeCount++;
  }

  /** The index of a node that an element names. */
  int node(long tag, long element) {
    int node = nodeOfTag.get(tag);
    if (node == TagIndex.ABSENT) {
      throw refusals.missingNode(element, tag);
    }
    return node;
  }

  void addElement(long number, GmshElementType type, int[] nodes, Set<Integer> groups) {
    if (type.corners() > 1) {
      (type.corners() == 2 ? lines : elements).add(new ListedElement(number, type, nodes, groups));
    }
  }

  /**
   * Format 2.2 lists an element once for each of its groups, under new numbers and perhaps
   * reversed. Returns whether this is such a repetition; if not, the element must be added next.
   */
  boolean addToGroupIfListed(GmshElementType type, int[] nodes, int group) {
    if (type.corners() < 3) {
      return false;
    }
    long key = 0;
    for (int node : nodes) {
      key += TagIndex.hash(node + 1L);
    }
    int earlier = elementOfNodes.putIfAbsent(key, elements.size());
    if (earlier == TagIndex.ABSENT) {
      return false;
    }
    ListedElement listed = elements.get(earlier);
    if (listed.groups().contains(group) || !Arrays.equals(sorted(nodes), sorted(listed.nodes()))) {
      return false;
    }
    Set<Integer> groups = new HashSet<>(listed.groups());
    groups.add(group);
    elements.set(
        earlier,
        new ListedElement(listed.number(), listed.type(), listed.nodes(), Set.copyOf(groups)));
    return true;
  }

  /** The counterclockwise outlines of the elements, none of which is folded. */
  ElementOutlines outlines() {
    if (elements.isEmpty()) {
      throw refusals.noSurfaceElements();
    }
    requirePlane();
    int count = elements.size();
    long[] numbers = new long[count];
    byte[] cornerCounts = new byte[count];
    int[] starts = new int[count + 1];
    for (int e = 0; e < count; e++) {
      ListedElement element = elements.get(e);
      numbers[e] = element.number();
      cornerCounts[e] = (byte) element.type().corners();
      starts[e + 1] = starts[e] + cornerCounts[e] * element.type().order();
    }
    int[] nodes = new int[starts[count]];
    Map<GmshElementType, ElementJacobian> jacobians = new HashMap<>();
    for (int e = 0; e < count; e++) {
      ListedElement element = elements.get(e);
      GmshElementType type = element.type();
      clockwise.set(e, isClockwise(element, jacobians.computeIfAbsent(type, ElementJacobian::new)));
      int length = starts[e + 1] - starts[e];
      for (int k = 0; k < length; k++) {
        int steps = clockwise.get(e) ? (length - k) % length : k;
        nodes[starts[e] + k] = element.nodes()[type.outlineNode(steps)];
      }
    }
    int used = renumber(nodes);
    return new ElementOutlines(
        outlineCoordinates(0, used),
        outlineCoordinates(1, used),
        numbers,
        cornerCounts,
        starts,
        nodes);
  }

  /** The elements that {@link #outlines} turned round. */
  BitSet clockwise() {
    return clockwise;
  }

  /** The index that {@link #outlines} gave to a node, or -1 if it is on no outline. */
  int outlineIndex(int node) {
    return outlineIndexOfNode[node];
  }

  List<ListedElement> elements() {
    return elements;
  }

  List<ListedElement> lines() {
    return lines;
  }

  String curveName(int tag) {
    return curveNames.getOrDefault(tag, "curve_" + tag);
  }

  String surfaceName(int tag) {
    return surfaceNames.getOrDefault(tag, "surface_" + tag);
  }

  private void requirePlane() {
    DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
    int first = elements.get(0).nodes()[0];
    double width = 0;
    for (ListedElement element : elements) {
      for (int node : element.nodes()) {
        heights.accept(coordinates[3 * node + 2]);
        for (int axis = 0; axis < 2; axis++) {
          width =
              Math.max(
                  width, Math.abs(coordinates[3 * node + axis] - coordinates[3 * first + axis]));
        }
      }
    }
    if (heights.getMax() - heights.getMin() > FLATNESS * width + 64 * Math.ulp(heights.getMax())) {
      throw refusals.notPlane(heights.getMin(), heights.getMax());
    }
  }

  private boolean isClockwise(ListedElement element, ElementJacobian jacobian) {
    int[] nodes = element.nodes();
    double[] x = new double[nodes.length];
    double[] y = new double[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      x[k] = coordinates[3 * nodes[k]];
      y[k] = coordinates[3 * nodes[k] + 1];
    }
    int sign = jacobian.sign(x, y);
    if (sign == 0) {
      throw refusals.folded(element.number(), x[0], y[0]);
    }
    return sign < 0;
  }

  /** Numbers the nodes by their first use, so that neither their tags nor their order matter. */
  private int renumber(int[] nodes) {
    outlineIndexOfNode = new int[nodeCount];
    Arrays.fill(outlineIndexOfNode, -1);
    int used = 0;
    for (int k = 0; k < nodes.length; k++) {
      if (outlineIndexOfNode[nodes[k]] < 0) {
        outlineIndexOfNode[nodes[k]] = used++;
      }
      nodes[k] = outlineIndexOfNode[nodes[k]];
    }
    return used;
  }

  private double[] outlineCoordinates(int axis, int used) {
    double[] values = new double[used];
    for (int node = 0; node < nodeCount; node++) {
      if (outlineIndexOfNode[node] >= 0) {
        values[outlineIndexOfNode[node]] = coordinates[3 * node + axis];
      }
    }
    return values;
  }

  private static int[] sorted(int[] nodes) {
    return Arrays.stream(nodes).sorted().toArray();
  }
}
