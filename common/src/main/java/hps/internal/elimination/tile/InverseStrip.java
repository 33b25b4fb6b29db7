package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.List;

/**
 * One task's columns of a tiled merge, as stores of format versions 1 and 2 hold it: with the
 * inverse of K in place of its factors. These are only read. Each pass is a sum over the strips.
 *
 * @param condition how much these columns magnify rounding errors
 */
public record InverseStrip(
    List<InverseColumns> inverse, List<SolutionColumns> response, double condition)
    implements Serializable {

  /** Columns of the inverse of K above minus C times it, and the rows of K that they act on. */
  @SuppressWarnings("ArrayRecordComponent")
  public record InverseColumns(int[] rows, Matrix columns) implements Serializable {}

  /** Columns of minus S, from the given one on. */
  public record SolutionColumns(int first, Matrix columns) implements Serializable {}

  /** This strip's term of the upward pass; the first strip's carries the outer rows of h along. */
  public ParticularSolution up(Front front, Matrix gathered, boolean firstStrip) {
    int inner = front.innerSize();
    Matrix sum = Matrix.zeros(gathered.rows(), gathered.cols(), false);
    for (InverseColumns panel : inverse) {
      sum = sum.plus(panel.columns.times(MatrixBlocks.gatherRows(gathered, 1, panel.rows)));
    }
    return new ParticularSolution(
        sum.rowRange(0, inner).scaled(-1),
        sum.rowRange(inner, sum.rows())
            .plus(firstStrip ? gathered.rowRange(inner, sum.rows()) : null));
  }

  /** This strip's term of S times the incoming data. */
  public Matrix down(Front front, Matrix incoming) {
    Matrix sum = Matrix.zeros(front.innerSize(), incoming.cols(), false);
    for (SolutionColumns panel : response) {
      sum =
          sum.minus(
              panel.columns.times(
                  incoming.rowRange(panel.first, panel.first + panel.columns.cols())));
    }
    return sum;
  }

  /** As {@link #up}, for the transposed system. */
  public ParticularSolution upTransposed(Front front, Matrix gathered, boolean firstStrip) {
    int inner = front.innerSize();
    Matrix mismatch = gathered.rowRange(0, inner);
    Matrix none = Matrix.zeros(gathered.rows() - inner, gathered.cols(), false);
    Matrix outgoing = (firstStrip ? gathered.rowRange(inner, gathered.rows()) : none).copy();
    for (SolutionColumns panel : response) {
      Matrix term = panel.columns.transposeTimes(mismatch).scaled(-1);
      outgoing = outgoing.widened(term.complex());
      outgoing.add(panel.first, 0, term);
    }
    return new ParticularSolution(
        inverseTransposed(inner, Matrix.stack(mismatch.scaled(-1), none)), outgoing);
  }

  /** As {@link #down}, for the transposed system. */
  public Matrix downTransposed(Front front, Matrix incoming) {
    int inner = front.innerSize();
    return inverseTransposed(
        inner, Matrix.stack(Matrix.zeros(inner, incoming.cols(), false), incoming));
  }

  private Matrix inverseTransposed(int inner, Matrix columns) {
    Matrix result = Matrix.zeros(inner, columns.cols(), false);
    for (InverseColumns panel : inverse) {
      Matrix term = panel.columns.transposeTimes(columns);
      result = result.widened(term.complex());
      MatrixBlocks.addRows(term, 1, panel.rows, result);
    }
    return result;
  }

  public long bytes() {
    return inverse.stream().mapToLong(panel -> panel.columns.bytes()).sum()
        + response.stream().mapToLong(panel -> panel.columns.bytes()).sum();
  }
}
