package hps.internal.input.gmsh;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Which elements share each edge. A <em>half-edge</em> is an edge as one of its elements sees it,
 * numbered 4 element + edge.
 */
final class EdgeAdjacency implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BOUNDARY = -1;
  private static final int UNUSED = -2;

  /** How far neighbours of different orders may disagree on an edge, relative to its length. */
  private static final double SAME_CURVE = 1e-10;

  /** The element across each half-edge. */
  private final int[] across;

  private EdgeAdjacency(int[] across) {
    this.across = across;
  }

  /** Pairs the edges that have the same ends, and refuses any that do not fit together. */
  static EdgeAdjacency of(ElementOutlines outlines, BitSet clockwise, MeshRefusals refusals) {
    int[] across = new int[halfEdge(outlines.size(), 0)];
    Arrays.fill(across, UNUSED);
    TagIndex firstWithEnds = new TagIndex();
    for (int element = 0; element < outlines.size(); element++) {
      for (int edge = 0; edge < outlines.cornerCount(element); edge++) {
        int own = halfEdge(element, edge);
        int from = outlines.corner(element, edge);
        int to = outlines.corner(element, edge + 1);
        int other = firstWithEnds.putIfAbsent(key(from, to), own);
        across[own] = BOUNDARY;
        if (other == TagIndex.ABSENT) {
          continue;
        }
        int neighbour = element(other);
        if (neighbour == element || from == to) {
          throw refusals.folded(outlines.number(element), outlines.x(from), outlines.y(from));
        }
        if (across[other] != BOUNDARY) {
          throw refusals.crowdedEdge(
              outlines.number(neighbour), outlines.number(across[other]), outlines.number(element));
        }
        if (outlines.corner(neighbour, edge(other)) == from) {
          // The likelier culprit is the one that the file lists against the majority.
          boolean mostAreClockwise = 2 * clockwise.cardinality() > outlines.size();
          boolean blameNeighbour = clockwise.get(neighbour) != mostAreClockwise;
          throw refusals.flipped(
              outlines.number(blameNeighbour ? neighbour : element),
              outlines.number(blameNeighbour ? element : neighbour));
        }
        requireOneCurve(outlines, other, own, refusals);
        across[own] = neighbour;
        across[other] = element;
      }
    }
    return new EdgeAdjacency(across);
  }

  static int halfEdge(int element, int edge) {
    return 4 * element + edge;
  }

  static int element(int halfEdge) {
    return halfEdge / 4;
  }

  static int edge(int halfEdge) {
    return halfEdge % 4;
  }

  /** Names an edge by its ends, in either order. */
  static long key(int from, int to) {
    return ((long) Math.min(from, to) << Integer.SIZE) + Math.max(from, to);
  }

  /** The element across an edge, or -1. */
  int neighbour(int element, int edge) {
    return across[halfEdge(element, edge)];
  }

  /** The half-edges with no neighbour, in rising order. */
  int[] boundary() {
    return IntStream.range(0, across.length).filter(k -> across[k] == BOUNDARY).toArray();
  }

  private static void requireOneCurve(
      ElementOutlines outlines, int first, int second, MeshRefusals refusals) {
    long firstNumber = outlines.number(element(first));
    long secondNumber = outlines.number(element(second));
    int[] forwards = outlines.edgeNodes(element(first), edge(first));
    int[] backwards = outlines.edgeNodes(element(second), edge(second));
    if (forwards.length == backwards.length) {
      for (int k = 0; k < forwards.length; k++) {
        if (forwards[k] != backwards[forwards.length - 1 - k]) {
          throw refusals.differentEdgeNodes(firstNumber, secondNumber);
        }
      }
      return;
    }
    BezierEdge curve = outlines.curve(element(first), edge(first));
    BezierEdge reversed = outlines.curve(element(second), edge(second));
    double tolerance = SAME_CURVE * curve.chord().getLength() + outlines.resolution(element(first));
    int order = Math.max(forwards.length, backwards.length) - 1;
    for (int k = 1; k < order; k++) {
      double t = (double) k / order;
      if (curve.at(t).distance(reversed.at(1 - t)) > tolerance) {
        throw refusals.differentEdgeCurves(firstNumber, secondNumber);
      }
    }
  }
}
