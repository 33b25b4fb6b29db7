package hps.internal.elimination.tile;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Some rows of a tall matrix whose other rows are zero, or are held elsewhere. */
@SuppressWarnings("ArrayRecordComponent")
public record IndexedRows(int[] indices, Matrix values) implements Serializable {

  static IndexedRows of(Matrix whole, int[] indices) {
    return new IndexedRows(indices, MatrixBlocks.gatherRows(whole, 1, indices));
  }

  /** Adds up one term or more, in their order. */
  public static Matrix sum(List<IndexedRows> terms, int rows) {
    boolean complex = terms.stream().anyMatch(term -> term.values.complex());
    Matrix sum = Matrix.zeros(rows, terms.get(0).values.cols(), complex);
    terms.forEach(term -> MatrixBlocks.addRows(term.values, 1, term.indices, sum));
    return sum;
  }

  /** Those with some of the indices. */
  IndexedRows where(IntPredicate index) {
    int[] kept = IntStream.range(0, indices.length).filter(i -> index.test(indices[i])).toArray();
    return kept.length == indices.length
        ? this
        : new IndexedRows(
            Arrays.stream(kept).map(i -> indices[i]).toArray(),
            MatrixBlocks.gatherRows(values, 1, kept));
  }
}
