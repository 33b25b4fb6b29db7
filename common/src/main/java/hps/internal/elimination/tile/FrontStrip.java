package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Coupling;
import hps.internal.elimination.tile.FactoredStrip.InverseColumns;
import hps.internal.elimination.tile.FactoredStrip.SolutionColumns;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.MatrixProducts;
import hps.internal.numerics.dense.NativeMatrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.dense.Workspace;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One task's panels of a front, at some step of the elimination. A step makes a new strip and
 * leaves the old one as it was, so that a failed task can run again.
 *
 * @param order the original index of each row of K
 * @param sizes for each unknown, the size of the terms summed into K; known here once it is pivoted
 */
@SuppressWarnings("ArrayRecordComponent")
public record FrontStrip(List<ColumnPanel> panels, int[] order, double[] sizes)
    implements Serializable {

  /** All rows of some columns. */
  public record ColumnPanel(int index, Matrix columns) implements Serializable {}

  /**
   * A step's panel, which is all that the strips need for that step.
   *
   * @param panel with its rows moved, and minus the identity in place of its pivot block
   * @param block the LU of that block
   * @param moves for each row of K, the row that it was before this step
   */
  public record Pivot(ColumnPanel panel, Lu block, int[] moves, double[] sizes)
      implements Serializable {}

  public static FrontStrip assemble(Front front, int strip, Iterator<ContributionBlock> blocks) {
    int faceSize = front.faceSize();
    List<ColumnPanel> panels = new ArrayList<>();
    for (int index = strip; index < front.panels(); index += front.strips()) {
      int columns = (front.start(index + 1) - front.start(index)) * faceSize;
      panels.add(
          new ColumnPanel(index, Matrix.zeros(front.size() * faceSize, columns, front.complex())));
    }
    double[] sizes = new double[front.inner() * faceSize];
    int[][] positions = {front.positions(0), front.positions(1)};
    blocks.forEachRemaining(
        contribution -> {
          Matrix target = panels.get(contribution.panel() / front.strips()).columns;
          double[] maxima =
              contribution.panel() < front.steps() ? contribution.columns().columnMaxima() : null;
          for (int j = 0; j < contribution.columns().cols(); j++) {
            int column = contribution.positions()[j / faceSize] * faceSize + j % faceSize;
            int local = column - front.start(contribution.panel()) * faceSize;
            MatrixBlocks.addColumn(
                contribution.columns(), j, faceSize, positions[contribution.box()], target, local);
            if (maxima != null) {
              sizes[column] = Math.max(sizes[column], maxima[j]);
            }
          }
        });
    for (ColumnPanel panel : panels) {
      if (panel.index < front.steps()) {
        Coupling.complete(front.kind(), panel.columns, front.start(panel.index) * faceSize, sizes);
      }
    }
    return new FrontStrip(panels, IntStream.range(0, sizes.length).toArray(), sizes);
  }

  /** Finds a step's pivots, in one of this strip's panels. The others wait, so it does no more. */
  public Pivot pivot(Front front, int step) {
    Matrix columns = panels.get(step / front.strips()).columns;
    int first = front.start(step) * front.faceSize();
    int width = columns.cols();
    Lu tall = Lu.factor(columns.block(first, order.length, 0, width));
    int[] moves =
        IntStream.range(0, order.length)
            .map(i -> i < first ? i : first + tall.order()[i - first])
            .toArray();
    Matrix rest = moved(columns, moves);
    clearRows(rest, first, first + width);
    rest.add(first, 0, Matrix.identity(width).scaled(-1));
    return new Pivot(
        new ColumnPanel(step, rest),
        new Lu(tall.factors().rowRange(0, width), IntStream.range(0, width).toArray()),
        moves,
        Arrays.copyOfRange(sizes, first, first + width));
  }

  public FrontStrip after(Front front, Pivot pivot) {
    int first = front.start(pivot.panel.index) * front.faceSize();
    int width = pivot.panel.columns.cols();
    List<ColumnPanel> next = new ArrayList<>();
    try (Workspace work = new Workspace()) {
      NativeMatrix eliminated = work.upload(pivot.panel.columns);
      for (ColumnPanel panel : panels) {
        // The pivot panel's own place goes to the next columns of the inverse.
        boolean own = panel.index == pivot.panel.index;
        Matrix columns =
            own
                ? Matrix.zeros(panel.columns.rows(), width, front.complex())
                : moved(panel.columns, pivot.moves);
        Matrix pivotRows =
            own ? Matrix.identity(width) : columns.block(first, first + width, 0, columns.cols());
        clearRows(columns, first, first + width);
        MatrixProducts.subtract(eliminated, pivot.block.solve(pivotRows), columns);
        next.add(new ColumnPanel(panel.index, columns));
      }
    }
    double[] known = sizes.clone();
    System.arraycopy(pivot.sizes, 0, known, first, pivot.sizes.length);
    return new FrontStrip(next, Arrays.stream(pivot.moves).map(row -> order[row]).toArray(), known);
  }

  private static Matrix moved(Matrix columns, int[] moves) {
    Matrix result = columns.copy();
    int[] changed = IntStream.range(0, moves.length).filter(row -> moves[row] != row).toArray();
    for (int start = 0; start < columns.size(); start += columns.rows()) {
      for (int row : changed) {
        result.set(start + row, columns.re(start + moves[row]), columns.im(start + moves[row]));
      }
    }
    return result;
  }

  private static void clearRows(Matrix columns, int from, int to) {
    for (int start = 0; start < columns.size(); start += columns.rows()) {
      Arrays.fill(
          columns.data(), (start + from) * columns.width(), (start + to) * columns.width(), 0);
    }
  }

  /** After the last step, this strip's columns of the merged map, cut up for the parent. */
  public Iterator<ContributionBlock> mergedMap(Front front, Front parent, int box) {
    Iterator<ColumnPanel> outer =
        panels.stream().filter(panel -> panel.index >= front.steps()).iterator();
    return new Iterator<>() {
      private Iterator<ContributionBlock> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && outer.hasNext()) {
          ColumnPanel panel = outer.next();
          Matrix map = panel.columns.rowRange(order.length, panel.columns.rows());
          current =
              ContributionBlock.cut(parent, box, front.start(panel.index) - front.inner(), map);
        }
        return current.hasNext();
      }

      @Override
      public ContributionBlock next() {
        return hasNext() ? current.next() : Collections.<ContributionBlock>emptyIterator().next();
      }
    };
  }

  /** After the last step, what the passes need of this strip. */
  public FactoredStrip operators(Front front) {
    List<InverseColumns> inverse = new ArrayList<>();
    List<SolutionColumns> response = new ArrayList<>();
    double condition = 0;
    for (ColumnPanel panel : panels) {
      int first = front.start(panel.index) * front.faceSize();
      Matrix top = panel.columns.rowRange(0, order.length);
      if (panel.index < front.steps()) {
        inverse.add(
            new InverseColumns(
                Arrays.copyOfRange(order, first, first + top.cols()), panel.columns));
        double largest = Pointwise.times(top, Matrix.column(sizes)).maxAbs();
        condition = Math.max(condition, largest * Math.sqrt(order.length));
      } else {
        response.add(new SolutionColumns(first - order.length, top));
      }
    }
    return new FactoredStrip(inverse, response, condition);
  }
}
