package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;

/** The product of a tall matrix and a wide one. */
public record LowRank(Matrix left, Matrix right) implements CompressedBlock {

  public int rank() {
    return left.cols();
  }

  @Override
  public Matrix times(Matrix x) {
    return left.times(right.times(x));
  }

  @Override
  public Matrix transposeTimes(Matrix x) {
    return right.transposeTimes(left.transposeTimes(x));
  }

  @Override
  public long bytes() {
    return left.bytes() + right.bytes();
  }

  @Override
  public Matrix dense() {
    return left.times(right);
  }

  @Override
  public CompressedBlock packed(double tolerance) {
    return FixedPointMatrix.Product.of(this, tolerance);
  }

  public LowRank transposed() {
    return new LowRank(right.transposed(), left.transposed());
  }

  LowRank block(int rowFrom, int rowTo, int colFrom, int colTo) {
    return new LowRank(left.rowRange(rowFrom, rowTo), right.columnRange(colFrom, colTo));
  }

  /** Some groups of {@code faceSize} rows, and some of as many columns. */
  LowRank gather(int faceSize, int[] rows, int[] cols) {
    Matrix groups = right.reshaped(rank() * faceSize, right.cols() / faceSize);
    return new LowRank(
        MatrixBlocks.gatherRows(left, faceSize, rows),
        MatrixBlocks.gatherColumns(groups, cols).reshaped(rank(), cols.length * faceSize));
  }
}
