package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;

/** A rectangular matrix in any of the forms in which it may be kept. */
public sealed interface CompressedBlock extends Serializable
    permits CompressedBlock.Full, LowRank, FixedPointMatrix.Whole, FixedPointMatrix.Product {

  Matrix times(Matrix x);

  /** Without conjugation. */
  Matrix transposeTimes(Matrix x);

  Matrix dense();

  long bytes();

  /** The same matrix, without the digits that a relative tolerance does not need. */
  default CompressedBlock packed(double tolerance) {
    return this;
  }

  /** Every entry, with all its digits. */
  record Full(Matrix dense) implements CompressedBlock {
    @Override
    public Matrix times(Matrix x) {
      return dense.times(x);
    }

    @Override
    public Matrix transposeTimes(Matrix x) {
      return dense.transposeTimes(x);
    }

    @Override
    public long bytes() {
      return dense.bytes();
    }

    @Override
    public CompressedBlock packed(double tolerance) {
      return FixedPointMatrix.Whole.of(dense, tolerance);
    }
  }
}
