package hps.internal.input.gmsh;

import java.io.Serializable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * The nodes round each element, counterclockwise. An element that is not folded covers just what
 * its outline encloses, so its inner nodes are not kept.
 */
final class ElementOutlines implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] x;
  private final double[] y;
  private final long[] numbers;
  private final byte[] cornerCounts;

  /** Where each element's outline starts in {@link #nodes}, and where the last ends. */
  private final int[] starts;

  private final int[] nodes;

  ElementOutlines(
      double[] x, double[] y, long[] numbers, byte[] cornerCounts, int[] starts, int[] nodes) {
    this.x = x;
    this.y = y;
    this.numbers = numbers;
    this.cornerCounts = cornerCounts;
    this.starts = starts;
    this.nodes = nodes;
  }

  int size() {
    return numbers.length;
  }

  int nodeCount() {
    return x.length;
  }

  double x(int node) {
    return x[node];
  }

  double y(int node) {
    return y[node];
  }

  long number(int element) {
    return numbers[element];
  }

  int cornerCount(int element) {
    return cornerCounts[element];
  }

  int order(int element) {
    return (starts[element + 1] - starts[element]) / cornerCounts[element];
  }

  /** The corner after the last is the first. */
  int corner(int element, int corner) {
    return nodes[starts[element] + corner % cornerCounts[element] * order(element)];
  }

  int[] edgeNodes(int element, int edge) {
    int order = order(element);
    int[] result = new int[order + 1];
    System.arraycopy(nodes, starts[element] + edge * order, result, 0, order);
    result[order] = corner(element, edge + 1);
    return result;
  }

  BezierEdge curve(int element, int edge) {
    int[] along = edgeNodes(element, edge);
    double[] xs = new double[along.length];
    double[] ys = new double[along.length];
    for (int k = 0; k < along.length; k++) {
      xs[k] = x[along[k]];
      ys[k] = y[along[k]];
    }
    return BezierEdge.through(xs, ys);
  }

  /** A box that holds the element. */
  Envelope box(int element) {
    Envelope box = new Envelope();
    for (int edge = 0; edge < cornerCount(element); edge++) {
      box.expandToInclude(curve(element, edge).box());
    }
    return box;
  }

  /** Whether a point is inside. One on the outline may count either way. */
  boolean encloses(int element, Coordinate point) {
    boolean inside = false;
    for (int edge = 0; edge < cornerCount(element); edge++) {
      inside ^= curve(element, edge).crossesRay(point);
    }
    return inside;
  }

  boolean isOnOutline(int element, Coordinate point, double tolerance) {
    for (int edge = 0; edge < cornerCount(element); edge++) {
      if (curve(element, edge).isNear(point, tolerance)) {
        return true;
      }
    }
    return false;
  }

  /** The least distance between two corners that follow each other. */
  double shortestSide(int element) {
    double shortest = Double.POSITIVE_INFINITY;
    for (int edge = 0; edge < cornerCount(element); edge++) {
      int from = corner(element, edge);
      int to = corner(element, edge + 1);
      shortest = Math.min(shortest, Math.hypot(x[to] - x[from], y[to] - y[from]));
    }
    return shortest;
  }

  /** The distance below which rounding hides where the element's outline is. */
  double resolution(int element) {
    double magnitude = 0;
    for (int k = starts[element]; k < starts[element + 1]; k++) {
      magnitude = Math.max(magnitude, Math.abs(x[nodes[k]]) + Math.abs(y[nodes[k]]));
    }
    return 32 * Math.ulp(magnitude);
  }
}
