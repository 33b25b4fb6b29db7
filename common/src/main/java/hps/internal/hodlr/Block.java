package hps.internal.hodlr;

import hps.internal.dense.Matrix;
import java.io.Serializable;

/** A rectangular matrix in any of the forms in which it may be kept. */
public sealed interface Block extends Serializable
    permits Block.Full, LowRank, Packed.Whole, Packed.Product {

  Matrix times(Matrix x);

  /** Without conjugation. */
  Matrix transposeTimes(Matrix x);

  Matrix dense();

  long bytes();

  /** The same matrix, without the digits that a relative tolerance does not need. */
  default Block packed(double tolerance) {
    return this;
  }

  /** Every entry, with all its digits. */
  record Full(Matrix dense) implements Block {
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
    public Block packed(double tolerance) {
      return Packed.Whole.of(dense, tolerance);
    }
  }
}
