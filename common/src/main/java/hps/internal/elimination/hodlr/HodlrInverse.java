package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/** A factored hierarchical matrix. Like {@link Lu}, it does not refuse a singular one. */
public sealed interface HodlrInverse extends Serializable {
  Matrix solve(Matrix b);

  /** Without conjugation. */
  Matrix solveTransposed(Matrix b);

  long bytes();

  /** With its dense blocks {@link CompressedBlock#packed packed}. */
  HodlrInverse packed(double tolerance);

  /**
   * Inverts -(a + b) outright, since products are several times faster than triangular solves.
   *
   * @param rowSizes raised to the size of the terms in each row
   */
  static HodlrInverse ofNegatedSum(Matrix a, Matrix b, double[] rowSizes) {
    Lu.measureRows(a, rowSizes);
    Lu.measureRows(b, rowSizes);
    return new DenseInverse(
        new CompressedBlock.Full(Lu.factor(a.plus(b).scaled(-1)).solve(Matrix.identity(a.rows()))));
  }

  /** The same for hierarchical terms. The sum is split in its own way, however they are. */
  static HodlrInverse ofNegatedSum(Submatrix a, Submatrix b, RankModel ranks, double[] rowSizes) {
    int faces = a.faces().length;
    if (faces < 2 || !ranks.splitsFactors(a.size())) {
      return ofNegatedSum(a.against(a).dense(), b.against(b).dense(), rowSizes);
    }
    Submatrix[] top = {a.range(0, faces / 2), b.range(0, faces / 2)};
    Submatrix[] bottom = {a.range(faces / 2, faces), b.range(faces / 2, faces)};
    int cut = top[0].size();
    double[] bottomSizes = Arrays.copyOfRange(rowSizes, cut, a.size());
    HodlrInverse first = ofNegatedSum(top[0], top[1], ranks, rowSizes);
    HodlrInverse second = ofNegatedSum(bottom[0], bottom[1], ranks, bottomSizes);
    System.arraycopy(bottomSizes, 0, rowSizes, cut, bottomSizes.length);
    return SplitInverse.of(
        first, negatedSum(top, bottom, ranks), negatedSum(bottom, top, ranks), second);
  }

  private static LowRank negatedSum(Submatrix[] rows, Submatrix[] cols, RankModel ranks) {
    BlockSum block =
        rows[0].against(cols[0]).add(rows[1].matrix(), rows[1].faces(), cols[1].faces(), 0, 0);
    // Two halves of a line touch at one point only.
    LowRank sum = RandomSketch.compress(block, ranks, 0.4);
    return new LowRank(sum.left().scaled(-1), sum.right());
  }

  /** Of a dense matrix. */
  record DenseInverse(CompressedBlock entries) implements HodlrInverse {
    @Override
    public Matrix solve(Matrix b) {
      return entries.times(b);
    }

    @Override
    public Matrix solveTransposed(Matrix b) {
      return entries.transposeTimes(b);
    }

    @Override
    public long bytes() {
      return entries.bytes();
    }

    @Override
    public HodlrInverse packed(double tolerance) {
      return new DenseInverse(entries.packed(tolerance));
    }
  }

  /**
   * Of diag(first, second) [I, upper; lower, I], whose second factor is inverted by Woodbury's
   * formula.
   *
   * @param core of the small matrix in that formula
   */
  record SplitInverse(
      HodlrInverse first, LowRank upper, LowRank lower, HodlrInverse second, Lu core)
      implements HodlrInverse {

    private static SplitInverse of(
        HodlrInverse first, LowRank above, LowRank below, HodlrInverse second) {
      LowRank upper = new LowRank(first.solve(above.left()), above.right());
      LowRank lower = new LowRank(second.solve(below.left()), below.right());
      Matrix core =
          Matrix.stack(
              Matrix.beside(Matrix.identity(upper.rank()), upper.right().times(lower.left())),
              Matrix.beside(lower.right().times(upper.left()), Matrix.identity(lower.rank())));
      return new SplitInverse(first, upper, lower, second, Lu.factor(core));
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
    public Matrix solveTransposed(Matrix b) {
      int cut = upper.left().rows();
      Matrix top = b.rowRange(0, cut);
      Matrix bottom = b.rowRange(cut, b.rows());
      Matrix w =
          core.solveTransposed(
              Matrix.stack(upper.left().transposeTimes(top), lower.left().transposeTimes(bottom)));
      return Matrix.stack(
          first.solveTransposed(
              top.minus(lower.right().transposeTimes(w.rowRange(upper.rank(), w.rows())))),
          second.solveTransposed(
              bottom.minus(upper.right().transposeTimes(w.rowRange(0, upper.rank())))));
    }

    @Override
    public long bytes() {
      return first.bytes() + upper.bytes() + lower.bytes() + second.bytes() + core.bytes();
    }

    @Override
    public HodlrInverse packed(double tolerance) {
      return new SplitInverse(
          first.packed(tolerance), upper, lower, second.packed(tolerance), core);
    }
  }
}
