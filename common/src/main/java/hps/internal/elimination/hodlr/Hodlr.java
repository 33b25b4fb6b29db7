package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.function.DoubleConsumer;

/** A square matrix that is dense, or two such matrices coupled by blocks of low rank. */
public sealed interface Hodlr extends Serializable {
  int size();

  long bytes();

  /** All the entries, which must be formed unless the matrix is {@link Dense}. */
  Matrix dense();

  /** Gives the magnitude of each entry on the diagonal. */
  void visitDiagonal(DoubleConsumer visitor);

  /** A matrix too small, or of ranks too high, to gain from being split. */
  record Dense(Matrix dense) implements Hodlr {
    @Override
    public int size() {
      return dense.rows();
    }

    @Override
    public long bytes() {
      return dense.bytes();
    }

    @Override
    public void visitDiagonal(DoubleConsumer visitor) {
      for (int k = 0; k < size(); k++) {
        visitor.accept(dense.abs(k * (size() + 1)));
      }
    }
  }

  /** [first, upper; lower, second]. */
  record Split(Hodlr first, LowRank upper, LowRank lower, Hodlr second) implements Hodlr {
    @Override
    public int size() {
      return upper.left().rows() + lower.left().rows();
    }

    @Override
    public long bytes() {
      return first.bytes() + upper.bytes() + lower.bytes() + second.bytes();
    }

    @Override
    public void visitDiagonal(DoubleConsumer visitor) {
      first.visitDiagonal(visitor);
      second.visitDiagonal(visitor);
    }

    @Override
    public Matrix dense() {
      return Matrix.stack(
          Matrix.beside(first.dense(), upper.dense()),
          Matrix.beside(lower.dense(), second.dense()));
    }
  }
}
