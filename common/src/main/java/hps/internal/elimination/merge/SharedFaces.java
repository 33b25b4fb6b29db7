package hps.internal.elimination.merge;

import hps.internal.elimination.contract.FaceId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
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
 * Which faces of two boxes are shared. The merged box has the first one's outer faces, then the
 * second one's.
 */
public record SharedFaces(BoxFaces a, BoxFaces b) implements Serializable {

  /** Positions in one box's list of faces. Both boxes list their shared faces in the same order. */
  @SuppressWarnings("ArrayRecordComponent")
  public record BoxFaces(int faceSize, int[] outer, int[] shared) implements Serializable {

    public int outerSize() {
      return outer.length * faceSize;
    }

    public int sharedSize() {
      return shared.length * faceSize;
    }

    Matrix outerToShared(Matrix map) {
      return MatrixBlocks.gather(map, faceSize, shared, outer);
    }

    Matrix sharedToOuter(Matrix map) {
      return MatrixBlocks.gather(map, faceSize, outer, shared);
    }

    Matrix sharedToShared(Matrix map) {
      return MatrixBlocks.gather(map, faceSize, shared, shared);
    }

    public Matrix outerRows(Matrix columns) {
      return MatrixBlocks.gatherRows(columns, faceSize, outer);
    }

    public Matrix sharedRows(Matrix columns) {
      return MatrixBlocks.gatherRows(columns, faceSize, shared);
    }

    /** Columns on all the box's faces, from their two parts. */
    public Matrix whole(Matrix onOuter, Matrix onShared) {
      return whole(onOuter, 0, onShared);
    }

    private Matrix whole(Matrix onOuter, int firstRow, Matrix onShared) {
      Matrix result =
          Matrix.zeros(
              outerSize() + sharedSize(), onOuter.cols(), onOuter.complex() || onShared.complex());
      MatrixBlocks.putRows(onOuter, firstRow, faceSize, outer, result);
      MatrixBlocks.putRows(onShared, 0, faceSize, shared, result);
      return result;
    }
  }

  public static SharedFaces between(List<FaceId> a, List<FaceId> b, int faceSize) {
    Map<FaceId, Integer> inB = new HashMap<>(2 * b.size());
    for (int k = 0; k < b.size(); k++) {
      inB.put(b.get(k), k);
    }
    int[] sharedA = IntStream.range(0, a.size()).filter(k -> inB.containsKey(a.get(k))).toArray();
    int[] sharedB = Arrays.stream(sharedA).map(k -> inB.get(a.get(k))).toArray();
    return new SharedFaces(part(faceSize, a.size(), sharedA), part(faceSize, b.size(), sharedB));
  }

  private static BoxFaces part(int faceSize, int faces, int[] shared) {
    boolean[] isShared = new boolean[faces];
    for (int k : shared) {
      isShared[k] = true;
    }
    return new BoxFaces(
        faceSize, IntStream.range(0, faces).filter(k -> !isShared[k]).toArray(), shared);
  }

  public List<FaceId> outerFaces(List<FaceId> ofA, List<FaceId> ofB) {
    List<FaceId> result = new ArrayList<>(a.outer.length + b.outer.length);
    Arrays.stream(a.outer).forEach(k -> result.add(ofA.get(k)));
    Arrays.stream(b.outer).forEach(k -> result.add(ofB.get(k)));
    return result;
  }

  /** How many the merged box has. */
  public int outerFaces() {
    return a.outer.length + b.outer.length;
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
   * @param inner the data on the shared faces: for both boxes, or for one above the other's
   */
  public Halves split(Matrix outer, Matrix inner) {
    return new Halves(a.whole(outer, 0, intoA(inner)), b.whole(outer, a.outerSize(), intoB(inner)));
  }

  /** Adds diag(T11, T22) to a map in place. Of a symmetric one it reads the lower triangle. */
  Matrix addOuterBlocks(Matrix mapA, Matrix mapB, Matrix map, boolean symmetric) {
    MatrixBlocks.addGathered(mapA, a.faceSize, a.outer, map, 0, symmetric);
    MatrixBlocks.addGathered(mapB, b.faceSize, b.outer, map, a.outerSize(), symmetric);
    if (symmetric) {
      MatrixBlocks.mirrorLowerTriangle(map);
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
