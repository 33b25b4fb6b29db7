package hps.internal.hodlr;

import hps.internal.dense.Lu;
import hps.internal.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/** A factored hierarchical matrix. Like {@link Lu}, it does not refuse a singular one. */
public sealed interface Inverse extends Serializable {
  Matrix solve(Matrix b);

  long bytes();

  /** With its dense blocks {@link Block#packed packed}. */
  Inverse packed(double tolerance);

  /**
   * Inverts -(a + b) outright, since products are several times faster than triangular solves.
   *
   * @param rowSizes raised to the size of the terms in each row
   */
  static Inverse ofNegatedSum(Matrix a, Matrix b, double[] rowSizes) {
    Lu.measureRows(a, rowSizes);
    Lu.measureRows(b, rowSizes);
    return new Dense(
        new Block.Full(Lu.factor(a.plus(b).scaled(-1)).solve(Matrix.identity(a.rows()))));
  }

  /** The same for hierarchical terms. The sum is split in its own way, however they are. */
  static Inverse ofNegatedSum(Restriction a, Restriction b, Ranks ranks, double[] rowSizes) {
    int edges = a.edges().length;
    if (edges < 2 || !ranks.splitsFactors(a.size())) {
      return ofNegatedSum(a.against(a).dense(), b.against(b).dense(), rowSizes);
    }
    Restriction[] top = {a.range(0, edges / 2), b.range(0, edges / 2)};
    Restriction[] bottom = {a.range(edges / 2, edges), b.range(edges / 2, edges)};
    int cut = top[0].size();
    double[] bottomSizes = Arrays.copyOfRange(rowSizes, cut, a.size());
    Inverse first = ofNegatedSum(top[0], top[1], ranks, rowSizes);
    Inverse second = ofNegatedSum(bottom[0], bottom[1], ranks, bottomSizes);
    System.arraycopy(bottomSizes, 0, rowSizes, cut, bottomSizes.length);
    return Split.of(first, negatedSum(top, bottom, ranks), negatedSum(bottom, top, ranks), second);
  }

  private static LowRank negatedSum(Restriction[] rows, Restriction[] cols, Ranks ranks) {
    BlockSum block =
        rows[0].against(cols[0]).add(rows[1].matrix(), rows[1].edges(), cols[1].edges(), 0, 0);
    // Two halves of a line touch at one point only.
    LowRank sum = Sketch.compress(block, ranks, 0.4);
    return new LowRank(sum.left().scaled(-1), sum.right());
  }

  /** Of a dense matrix. */
  record Dense(Block entries) implements Inverse {
    @Override
    public Matrix solve(Matrix b) {
      return entries.times(b);
    }

    @Override
    public long bytes() {
      return entries.bytes();
    }

    @Override
    public Inverse packed(double tolerance) {
      return new Dense(entries.packed(tolerance));
    }
  }

  /**
   * Of diag(first, second) [I, upper; lower, I], whose second factor is inverted by Woodbury's
   * formula.
   *
   * @param core of the small matrix in that formula
   */
  record Split(Inverse first, LowRank upper, LowRank lower, Inverse second, Lu core)
      implements Inverse {

    private static Split of(Inverse first, LowRank above, LowRank below, Inverse second) {
      LowRank upper = new LowRank(first.solve(above.left()), above.right());
      LowRank lower = new LowRank(second.solve(below.left()), below.right());
      Matrix core =
          Matrix.stack(
              Matrix.beside(Matrix.identity(upper.rank()), upper.right().times(lower.left())),
              Matrix.beside(lower.right().times(upper.left()), Matrix.identity(lower.rank())));
      return new Split(first, upper, lower, second, Lu.factor(core));
    }

    @Override
    public Matrix solve(Matrix b) {
      int cut = upper.left().rows();
      Matrix top = first.solve(b.rowRange(0, cut));
      Matrix bottom = second.solve(b.rowRange(cut, b.rows()));
      Matrix w = core.solve(Matrix.stack(upper.right().times(bottom), lower.right().times(top)));
      return Matrix.stack(
          top.minus(upper.left().times(w.rowRange(0, upper.rank()))),
          bottom.minus(lower.left().times(w.rowRange(upper.rank(), w.rows()))));
    }

    @Override
    public long bytes() {
      return first.bytes() + upper.bytes() + lower.bytes() + second.bytes() + core.bytes();
    }

    @Override
    public Inverse packed(double tolerance) {
      return new Split(first.packed(tolerance), upper, lower, second.packed(tolerance), core);
    }
  }
}
