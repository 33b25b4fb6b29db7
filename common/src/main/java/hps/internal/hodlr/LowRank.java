package hps.internal.hodlr;

import hps.internal.dense.Blocks;
import hps.internal.dense.Matrix;

/** The product of a tall matrix and a wide one. */
public record LowRank(Matrix left, Matrix right) implements Block {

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
  public Block packed(double tolerance) {
    return Packed.Product.of(this, tolerance);
  }

  public LowRank transposed() {
    return new LowRank(right.transposed(), left.transposed());
  }

  LowRank block(int rowFrom, int rowTo, int colFrom, int colTo) {
    return new LowRank(left.rowRange(rowFrom, rowTo), right.columnRange(colFrom, colTo));
  }

  /** Some groups of {@code order} rows, and some of as many columns. */
  LowRank gather(int order, int[] rows, int[] cols) {
    Matrix groups = right.reshaped(rank() * order, right.cols() / order);
    return new LowRank(
        Blocks.gatherRows(left, order, rows),
        Blocks.gatherColumns(groups, cols).reshaped(rank(), cols.length * order));
  }
}
