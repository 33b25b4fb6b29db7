package hps.internal.tile;

import hps.internal.dense.Blocks;
import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import hps.internal.dense.Pointwise;
import hps.internal.dense.Products;
import hps.internal.dense.View;
import hps.internal.dense.Workspace;
import hps.internal.leaf.MapKind;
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
public record Strip(List<Panel> panels, int[] order, double[] sizes) implements Serializable {

  /** All rows of some columns. */
  public record Panel(int index, Matrix columns) implements Serializable {}

  /**
   * A step's panel, which is all that the strips need for that step.
   *
   * @param panel with its rows moved, and minus the identity in place of its pivot block
   * @param block the LU of that block
   * @param moves for each row of K, the row that it was before this step
   */
  public record Pivot(Panel panel, Lu block, int[] moves, double[] sizes) implements Serializable {}

  public static Strip assemble(Front front, int strip, Iterator<Shard> shards) {
    int q = front.order();
    List<Panel> panels = new ArrayList<>();
    for (int index = strip; index < front.panels(); index += front.strips()) {
      int columns = (front.start(index + 1) - front.start(index)) * q;
      panels.add(new Panel(index, Matrix.zeros(front.size() * q, columns, front.complex())));
    }
    double[] sizes = new double[front.inner() * q];
    int[][] positions = {front.positions(0), front.positions(1)};
    shards.forEachRemaining(
        shard -> {
          Matrix target = panels.get(shard.panel() / front.strips()).columns;
          double[] maxima = shard.panel() < front.steps() ? shard.columns().columnMaxima() : null;
          for (int j = 0; j < shard.columns().cols(); j++) {
            int column = shard.positions()[j / q] * q + j % q;
            int local = column - front.start(shard.panel()) * q;
            Blocks.addColumn(shard.columns(), j, q, positions[shard.box()], target, local);
            if (maxima != null) {
              sizes[column] = front.kind() == MapKind.ITI ? 1 : Math.max(sizes[column], maxima[j]);
            }
          }
        });
    if (front.kind() == MapKind.ITI) {
      panels.forEach(panel -> addExchange(front, panel));
    }
    return new Strip(panels, IntStream.range(0, sizes.length).toArray(), sizes);
  }

  /** What one box sends out on a shared edge, plus what the other takes in, is zero. */
  private static void addExchange(Front front, Panel panel) {
    int inner = front.inner() * front.order();
    int first = front.start(panel.index) * front.order();
    for (int j = 0; j < panel.columns.cols() && first < inner; j++) {
      panel.columns.add((first + j + inner / 2) % inner, j, Matrix.column(1));
    }
  }

  /** Finds a step's pivots, in one of this strip's panels. The others wait, so it does no more. */
  public Pivot pivot(Front front, int step) {
    Matrix columns = panels.get(step / front.strips()).columns;
    int first = front.start(step) * front.order();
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
        new Panel(step, rest),
        new Lu(tall.factors().rowRange(0, width), IntStream.range(0, width).toArray()),
        moves,
        Arrays.copyOfRange(sizes, first, first + width));
  }

  public Strip after(Front front, Pivot pivot) {
    int first = front.start(pivot.panel.index) * front.order();
    int width = pivot.panel.columns.cols();
    List<Panel> next = new ArrayList<>();
    try (Workspace work = new Workspace()) {
      View eliminated = work.upload(pivot.panel.columns);
      for (Panel panel : panels) {
        // The pivot panel's own place goes to the next columns of the inverse.
        boolean own = panel.index == pivot.panel.index;
        Matrix columns =
            own
                ? Matrix.zeros(panel.columns.rows(), width, front.complex())
                : moved(panel.columns, pivot.moves);
        Matrix pivotRows =
            own ? Matrix.identity(width) : columns.block(first, first + width, 0, columns.cols());
        clearRows(columns, first, first + width);
        Products.subtract(eliminated, pivot.block.solve(pivotRows), columns);
        next.add(new Panel(panel.index, columns));
      }
    }
    double[] known = sizes.clone();
    System.arraycopy(pivot.sizes, 0, known, first, pivot.sizes.length);
    return new Strip(next, Arrays.stream(pivot.moves).map(row -> order[row]).toArray(), known);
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
  public Iterator<Shard> mergedMap(Front front, Front parent, int box) {
    Iterator<Panel> outer =
        panels.stream().filter(panel -> panel.index >= front.steps()).iterator();
    return new Iterator<>() {
      private Iterator<Shard> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && outer.hasNext()) {
          Panel panel = outer.next();
          Matrix map = panel.columns.rowRange(order.length, panel.columns.rows());
          current = Shard.cut(parent, box, front.start(panel.index) - front.inner(), map);
        }
        return current.hasNext();
      }

      @Override
      public Shard next() {
        return hasNext() ? current.next() : Collections.<Shard>emptyIterator().next();
      }
    };
  }

  /** After the last step, what the passes need of this strip. */
  public MergeStrip operators(Front front) {
    List<MergeStrip.Inverse> inverse = new ArrayList<>();
    List<MergeStrip.Response> response = new ArrayList<>();
    double condition = 0;
    for (Panel panel : panels) {
      int first = front.start(panel.index) * front.order();
      Matrix top = panel.columns.rowRange(0, order.length);
      if (panel.index < front.steps()) {
        inverse.add(
            new MergeStrip.Inverse(
                Arrays.copyOfRange(order, first, first + top.cols()), panel.columns));
        double largest = Pointwise.times(top, Matrix.column(sizes)).maxAbs();
        condition = Math.max(condition, largest * Math.sqrt(order.length));
      } else {
        response.add(new MergeStrip.Response(first - order.length, top));
      }
    }
    return new MergeStrip(inverse, response, condition);
  }
}
