package hps.internal.numerics.krylov;

import hps.error.NoSolutionException;
import hps.internal.numerics.dense.Eigensystem;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.complex.Complex;

/**
 * The block form of Stewart's Krylov-Schur iteration. It keeps T V = V H + W B with [V W]
 * orthonormal, and sees only inner products. T need not be symmetric. A multiple eigenvalue is
 * found up to as many times as W has columns.
 */
public final class KrylovSchur {
  /** A block whose Gram matrix has no eigenvalue below this is orthonormal after one more step. */
  private static final double WELL_CONDITIONED = 1e-3;

  /** Directions weaker than this are rounding errors, which serve as new directions. */
  private static final double NOISE = 1e-14;

  /** A block that keeps this much of its energy in a sweep needs no other. */
  private static final double INTACT = 0.5;

  private static final int MOST_SWEEPS = 8;

  private final KrylovBasis basis;
  private final int block;

  /** H above B. */
  private Matrix projected;

  /** Whether W has so far lain along the latest blocks alone, as it does if T is Hermitian. */
  private boolean threeTerm = true;

  /** Starts from a basis that has only its last block, of so many columns. */
  public KrylovSchur(KrylovBasis basis, int block) {
    this.basis = basis;
    this.block = block;
    projected = Matrix.zeros(block, 0, false);
    orthonormalize(0);
  }

  /** The columns of V. */
  public int size() {
    return projected.cols();
  }

  /** Applies the operator to one block. */
  public void step() {
    int before = size();
    basis.extend();
    Matrix added = orthonormalize(before + block);
    Matrix larger =
        Matrix.zeros(added.rows(), before + block, added.complex() || projected.complex());
    larger.add(0, 0, projected);
    larger.add(0, before, added);
    projected = larger;
  }

  /** The first few pairs in the order of a ranking of their values. */
  public RitzPairs pairs(int count, ToDoubleFunction<Complex> rank) {
    return RitzPairs.of(h(), b(), count, rank);
  }

  /** Shrinks V to the Schur vectors of about so many values of the greatest magnitude. */
  public void restart(int kept) {
    Matrix q = Eigensystem.dominantSubspace(h(), kept);
    basis.compress(q);
    projected = Matrix.stack(Eigensystem.adjoint(q).times(h().times(q)), b().times(q));
  }

  private Matrix h() {
    return projected.rowRange(0, size());
  }

  private Matrix b() {
    return projected.rowRange(size(), size() + block);
  }

  /**
   * Repeats block Gram-Schmidt, with Stathopoulos and Wu's SVQB within the block.
   *
   * @return the old W's coefficients on V and the new W
   */
  private Matrix orthonormalize(int size) {
    Matrix onBasis = Matrix.zeros(size, block, false);
    Matrix onBlock = Matrix.identity(block);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      boolean latestOnly = sweep == 0 && threeTerm;
      Matrix products = basis.products(latestOnly);
      int seen = products.rows() - block;
      if (!Double.isFinite(products.maxAbs())) {
        throw new NoSolutionException(
            "the shifted operator is singular; change eigen.near a little");
      }
      Matrix overlap = products.rowRange(0, seen);
      Matrix gram = products.rowRange(seen, seen + block);
      Matrix lengths =
          Matrix.of(block, 1, (k, j) -> Math.sqrt(gram.re(k * (block + 1)) + Double.MIN_NORMAL));
      Matrix rest = size == 0 ? gram : gram.minus(Eigensystem.adjoint(overlap).times(overlap));
      Eigensystem own =
          Eigensystem.ofHermitian(
              Pointwise.times(
                  rest, Matrix.of(block, block, (i, j) -> 1 / (lengths.re(i) * lengths.re(j)))));
      Matrix roots = Matrix.of(block, 1, (k, j) -> Math.sqrt(Math.max(NOISE, own.values().re(k))));
      Matrix scaling =
          Pointwise.times(
              own.vectors(), Matrix.of(block, block, (i, j) -> 1 / (lengths.re(i) * roots.re(j))));
      Matrix inverse =
          Pointwise.times(
              Eigensystem.adjoint(own.vectors()),
              Matrix.of(block, block, (i, j) -> roots.re(i) * lengths.re(j)));
      basis.replaceLast(
          size == 0 ? scaling : Matrix.stack(overlap.times(scaling).scaled(-1), scaling));
      if (size > 0) {
        Matrix along = overlap.times(onBlock);
        onBasis = onBasis.widened(along.complex());
        onBasis.add(size - seen, 0, along);
      }
      onBlock = inverse.times(onBlock);
      double least = own.values().re(0);
      threeTerm &= sweep != 1 || least > INTACT;
      // After a sweep that cancels much, V's own loss of orthogonality would grow from step to
      // step.
      if (size == 0 ? least > WELL_CONDITIONED : seen == size && least > INTACT) {
        return size == 0 ? onBlock : Matrix.stack(onBasis, onBlock);
      }
    }
    throw new NoSolutionException(
        "the mesh holds too few independent modes; use more leaves or a smaller eigen.count");
  }
}
