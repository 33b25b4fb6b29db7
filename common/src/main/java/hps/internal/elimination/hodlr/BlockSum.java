package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of parts of hierarchical matrices, which is never formed: it is applied term by term, each
 * in the form that it had. Positions count faces, of {@code faceSize} rows each.
 */
public final class BlockSum {
  @SuppressWarnings("ArrayRecordComponent")
  private record Term(int[] rows, int[] cols, CompressedBlock block) {}

  private final int faceSize;
  private final int rowFaces;
  private final int colFaces;
  private final List<Term> terms = new ArrayList<>();
  private boolean complex;

  public BlockSum(int faceSize, int rowFaces, int colFaces) {
    this.faceSize = faceSize;
    this.rowFaces = rowFaces;
    this.colFaces = colFaces;
  }

  int rows() {
    return rowFaces * faceSize;
  }

  int cols() {
    return colFaces * faceSize;
  }

  /** Adds some rows and columns of a matrix, in any order, with their corner at a position. */
  public BlockSum add(Hodlr matrix, int[] rows, int[] cols, int row, int col) {
    add(matrix, FaceSelection.of(rows, row), FaceSelection.of(cols, col));
    return this;
  }

  /** Adds a product of the sum's own size. */
  BlockSum add(LowRank whole) {
    add(IntStream.range(0, rowFaces).toArray(), IntStream.range(0, colFaces).toArray(), whole);
    return this;
  }

  private void add(Hodlr matrix, FaceSelection rows, FaceSelection cols) {
    if (rows.isEmpty() || cols.isEmpty()) {
      return;
    }
    if (matrix instanceof Hodlr.Split split) {
      int cut = split.first().size() / faceSize;
      int end = split.size() / faceSize;
      FaceSelection top = rows.within(0, cut);
      FaceSelection bottom = rows.within(cut, end);
      FaceSelection left = cols.within(0, cut);
      FaceSelection right = cols.within(cut, end);
      add(split.first(), top, left);
      add(split.upper(), top, right);
      add(split.lower(), bottom, left);
      add(split.second(), bottom, right);
    } else {
      Matrix part = MatrixBlocks.gather(matrix.dense(), faceSize, rows.sources(), cols.sources());
      complex |= part.complex();
      terms.add(new Term(rows.targets(), cols.targets(), new CompressedBlock.Full(part)));
    }
  }

  private void add(LowRank product, FaceSelection rows, FaceSelection cols) {
    if (!rows.isEmpty() && !cols.isEmpty()) {
      add(rows.targets(), cols.targets(), product.gather(faceSize, rows.sources(), cols.sources()));
    }
  }

  private void add(int[] rows, int[] cols, LowRank product) {
    complex |= product.left().complex() || product.right().complex();
    terms.add(new Term(rows, cols, product));
  }

  public Matrix times(Matrix x) {
    Matrix sum = Matrix.zeros(rows(), x.cols(), complex || x.complex());
    for (Term term : terms) {
      MatrixBlocks.addRows(term.block.times(rowsOf(x, term.cols)), faceSize, term.rows, sum);
    }
    return sum;
  }

  Matrix transposeTimes(Matrix x) {
    Matrix sum = Matrix.zeros(cols(), x.cols(), complex || x.complex());
    for (Term term : terms) {
      MatrixBlocks.addRows(
          term.block.transposeTimes(rowsOf(x, term.rows)), faceSize, term.cols, sum);
    }
    return sum;
  }

  private Matrix rowsOf(Matrix x, int[] faces) {
    return faces.length * faceSize == x.rows() ? x : MatrixBlocks.gatherRows(x, faceSize, faces);
  }

  Matrix dense() {
    Matrix sum = Matrix.zeros(rows(), cols(), complex);
    for (Term term : terms) {
      Matrix part = term.block.dense();
      for (int j = 0; j < part.cols(); j++) {
        MatrixBlocks.addColumn(
            part, j, faceSize, term.rows, sum, term.cols[j / faceSize] * faceSize + j % faceSize);
      }
    }
    return sum;
  }
}
