package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One task's columns of a tiled merge's operators. Each pass is a sum over the strips.
 *
 * @param condition how much these columns magnify rounding errors
 */
public record FactoredStrip(
    List<InverseColumns> inverse, List<SolutionColumns> response, double condition)
    implements Serializable {

  /** Columns of the inverse of K above minus C times it, and the rows of K that they act on. */
  @SuppressWarnings("ArrayRecordComponent")
  public record InverseColumns(int[] rows, Matrix columns) implements Serializable {}

  /** Columns of minus S, from the given one on. */
  public record SolutionColumns(int first, Matrix columns) implements Serializable {}

  /** Both boxes' h, summed in the front's rows. Null stands for zeros, but not for both. */
  public static Matrix gather(Front front, @Nullable Matrix ofA, @Nullable Matrix ofB) {
    Matrix all = null;
    for (int box = 0; box < 2; box++) {
      Matrix h = box == 0 ? ofA : ofB;
      if (h != null) {
        Matrix placed = Matrix.zeros(front.size() * front.faceSize(), h.cols(), h.complex());
        MatrixBlocks.addRows(h, front.faceSize(), front.positions(box), placed);
        all = placed.plus(all);
      }
    }
    return Objects.requireNonNull(all);
  }

  /** This strip's term of the upward pass; the first strip's carries the outer rows of h along. */
  public ParticularSolution up(Front front, Matrix gathered, boolean firstStrip) {
    int inner = front.inner() * front.faceSize();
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
    Matrix sum = Matrix.zeros(front.inner() * front.faceSize(), incoming.cols(), false);
    for (SolutionColumns panel : response) {
      sum =
          sum.minus(
              panel.columns.times(
                  incoming.rowRange(panel.first, panel.first + panel.columns.cols())));
    }
    return sum;
  }

  public long bytes() {
    return inverse.stream().mapToLong(panel -> panel.columns.bytes()).sum()
        + response.stream().mapToLong(panel -> panel.columns.bytes()).sum();
  }
}
