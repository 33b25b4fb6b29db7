package hps.internal.elimination.hodlr;

import java.util.Arrays;

/** Some faces' rows of a matrix, and the same faces' columns, with {@code faceSize} to a face. */
@SuppressWarnings("ArrayRecordComponent")
public record Submatrix(Hodlr matrix, int faceSize, int[] faces) {

  int size() {
    return faces.length * faceSize;
  }

  /** To a range of these faces. */
  Submatrix range(int from, int to) {
    return new Submatrix(matrix, faceSize, Arrays.copyOfRange(faces, from, to));
  }

  /** To those in one half of a split matrix, as a restriction of that half. */
  Submatrix half(Hodlr half, int firstFace) {
    int end = firstFace + half.size() / faceSize;
    return new Submatrix(
        half,
        faceSize,
        Arrays.stream(faces)
            .filter(face -> face >= firstFace && face < end)
            .map(face -> face - firstFace)
            .toArray());
  }

  /** The matrix in these rows and in another restriction's columns. */
  BlockSum against(Submatrix columns) {
    return new BlockSum(faceSize, faces.length, columns.faces.length)
        .add(matrix, faces, columns.faces, 0, 0);
  }
}
