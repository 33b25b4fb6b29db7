package hps.internal.merge;

import hps.internal.dense.Blocks;
import hps.internal.dense.Matrix;
import hps.internal.mesh.Edge;
import java.io.Serializable;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which edges of two boxes are shared. The merged box has the first one's outer edges, then the
 * second one's.
 */
public record Interface(Part a, Part b) implements Serializable {

  /** Positions in one box's list of edges. Both boxes list their shared edges in the same order. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Part(int order, int[] outer, int[] shared) implements Serializable {

    public int outerSize() {
      return outer.length * order;
    }

    public int sharedSize() {
      return shared.length * order;
    }

    Matrix outerToShared(Matrix map) {
      return Blocks.gather(map, order, shared, outer);
    }

    Matrix sharedToOuter(Matrix map) {
      return Blocks.gather(map, order, outer, shared);
    }

    Matrix sharedToShared(Matrix map) {
      return Blocks.gather(map, order, shared, shared);
    }

    public Matrix outerRows(Matrix columns) {
      return Blocks.gatherRows(columns, order, outer);
    }

    public Matrix sharedRows(Matrix columns) {
      return Blocks.gatherRows(columns, order, shared);
    }

    /** Columns on all the box's edges, from their two parts. */
    public Matrix whole(Matrix onOuter, Matrix onShared) {
      Matrix result =
          Matrix.zeros(
              outerSize() + sharedSize(), onOuter.cols(), onOuter.complex() || onShared.complex());
      Blocks.addRows(onOuter, order, outer, result);
      Blocks.addRows(onShared, order, shared, result);
      return result;
    }
  }

  public static Interface between(List<Edge> a, List<Edge> b, int order) {
    Map<Edge, Integer> inB = new HashMap<>(2 * b.size());
    for (int k = 0; k < b.size(); k++) {
      inB.put(b.get(k), k);
    }
    int[] sharedA = IntStream.range(0, a.size()).filter(k -> inB.containsKey(a.get(k))).toArray();
    int[] sharedB = Arrays.stream(sharedA).map(k -> inB.get(a.get(k))).toArray();
    return new Interface(part(order, a.size(), sharedA), part(order, b.size(), sharedB));
  }

  private static Part part(int order, int edges, int[] shared) {
    boolean[] isShared = new boolean[edges];
    for (int k : shared) {
      isShared[k] = true;
    }
    return new Part(order, IntStream.range(0, edges).filter(k -> !isShared[k]).toArray(), shared);
  }

  public List<Edge> outerEdges(List<Edge> ofA, List<Edge> ofB) {
    List<Edge> result = new ArrayList<>(a.outer.length + b.outer.length);
    Arrays.stream(a.outer).forEach(k -> result.add(ofA.get(k)));
    Arrays.stream(b.outer).forEach(k -> result.add(ofB.get(k)));
    return result;
  }

  public int outerSize() {
    return a.outerSize() + b.outerSize();
  }

  public int sharedSize() {
    return a.sharedSize();
  }

  /**
   * Each box's incoming data.
   *
   * @param outer the merged box's incoming data
   * @param inner the data on the shared edges: for both boxes, or for one above the other's
   */
  public Halves split(Matrix outer, Matrix inner) {
    return new Halves(
        a.whole(outer.rowRange(0, a.outerSize()), intoA(inner)),
        b.whole(outer.rowRange(a.outerSize(), outer.rows()), intoB(inner)));
  }

  /** Adds diag(T11, T22) to a map in place. Of a symmetric one it reads the lower triangle. */
  Matrix addOuterBlocks(Matrix mapA, Matrix mapB, Matrix map, boolean symmetric) {
    Blocks.addGathered(mapA, a.order, a.outer, map, 0, symmetric);
    Blocks.addGathered(mapB, b.order, b.outer, map, a.outerSize(), symmetric);
    if (symmetric) {
      Blocks.mirrorLowerTriangle(map);
    }
    return map;
  }

  Matrix intoA(Matrix inner) {
    return inner.rowRange(0, sharedSize());
  }

  Matrix intoB(Matrix inner) {
    return inner.rowRange(inner.rows() - sharedSize(), inner.rows());
  }

  /** Columns for each of the two boxes. */
  public record Halves(Matrix a, Matrix b) {}

  /** A key that is equal for equal interfaces. */
  public Object likeness() {
    return Stream.of(a.outer, a.shared, b.outer, b.shared).map(IntBuffer::wrap).toList();
  }
}
