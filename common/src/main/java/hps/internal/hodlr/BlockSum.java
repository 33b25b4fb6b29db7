package hps.internal.hodlr;

import hps.internal.dense.Blocks;
import hps.internal.dense.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of parts of hierarchical matrices, which is never formed: it is applied term by term, each
 * in the form that it had. Positions count edges, of {@code order} rows each.
 */
public final class BlockSum {
  @SuppressWarnings("ArrayRecordComponent")
  private record Term(int[] rows, int[] cols, Block block) {}

  private final int order;
  private final int rowEdges;
  private final int colEdges;
  private final List<Term> terms = new ArrayList<>();
  private boolean complex;

  public BlockSum(int order, int rowEdges, int colEdges) {
    this.order = order;
    this.rowEdges = rowEdges;
    this.colEdges = colEdges;
  }

  int rows() {
    return rowEdges * order;
  }

  int cols() {
    return colEdges * order;
  }

  /** Adds some rows and columns of a matrix, in any order, with their corner at a position. */
  public BlockSum add(Hodlr matrix, int[] rows, int[] cols, int row, int col) {
    add(matrix, Picks.of(rows, row), Picks.of(cols, col));
    return this;
  }

  /** Adds a product of the sum's own size. */
  BlockSum add(LowRank whole) {
    add(IntStream.range(0, rowEdges).toArray(), IntStream.range(0, colEdges).toArray(), whole);
    return this;
  }

  private void add(Hodlr matrix, Picks rows, Picks cols) {
    if (rows.isEmpty() || cols.isEmpty()) {
      return;
    }
    if (matrix instanceof Hodlr.Split split) {
      int cut = split.first().size() / order;
      int end = split.size() / order;
      Picks top = rows.within(0, cut);
      Picks bottom = rows.within(cut, end);
      Picks left = cols.within(0, cut);
      Picks right = cols.within(cut, end);
      add(split.first(), top, left);
      add(split.upper(), top, right);
      add(split.lower(), bottom, left);
      add(split.second(), bottom, right);
    } else {
      Matrix part = Blocks.gather(matrix.dense(), order, rows.sources(), cols.sources());
      complex |= part.complex();
      terms.add(new Term(rows.targets(), cols.targets(), new Block.Full(part)));
    }
  }

  private void add(LowRank product, Picks rows, Picks cols) {
    if (!rows.isEmpty() && !cols.isEmpty()) {
      add(rows.targets(), cols.targets(), product.gather(order, rows.sources(), cols.sources()));
    }
  }

  private void add(int[] rows, int[] cols, LowRank product) {
    complex |= product.left().complex() || product.right().complex();
    terms.add(new Term(rows, cols, product));
  }

  public Matrix times(Matrix x) {
    Matrix sum = Matrix.zeros(rows(), x.cols(), complex || x.complex());
    for (Term term : terms) {
      Blocks.addRows(term.block.times(rowsOf(x, term.cols)), order, term.rows, sum);
    }
    return sum;
  }

  Matrix transposeTimes(Matrix x) {
    Matrix sum = Matrix.zeros(cols(), x.cols(), complex || x.complex());
    for (Term term : terms) {
      Blocks.addRows(term.block.transposeTimes(rowsOf(x, term.rows)), order, term.cols, sum);
    }
    return sum;
  }

  private Matrix rowsOf(Matrix x, int[] edges) {
    return edges.length * order == x.rows() ? x : Blocks.gatherRows(x, order, edges);
  }

  Matrix dense() {
    Matrix sum = Matrix.zeros(rows(), cols(), complex);
    for (Term term : terms) {
      Matrix part = term.block.dense();
      for (int j = 0; j < part.cols(); j++) {
        Blocks.addColumn(part, j, order, term.rows, sum, term.cols[j / order] * order + j % order);
      }
    }
    return sum;
  }
}
