package hps.internal.runtime.eigen;

import hps.internal.discretization.eigen.Pencil;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import hps.internal.numerics.krylov.KrylovBasis;
import hps.internal.numerics.krylov.KrylovSchur;
import hps.internal.numerics.krylov.RitzPairs;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The iteration at one shift: when it restarts, when it is done, and when the shift is a poor one.
 *
 * @param spacing as {@link Pencil#spacing}
 * @param tolerance the problem's, or zero
 * @param valuesOnly whether the modes need only be good enough for the eigenvalues
 * @param fromRandom whether the first block is random, and not the modes of a coarser mesh
 * @param capacity the most columns of the basis
 * @param last whether no other attempt will follow
 */
record KrylovIteration(
    Complex near,
    Complex shift,
    int count,
    double spacing,
    double tolerance,
    boolean valuesOnly,
    boolean fromRandom,
    int block,
    int capacity,
    boolean last)
    implements Serializable {
  /**
   * A shift's distance from {@code eigen.near} or an eigenvalue, as a share of the expected
   * spacing.
   */
  static final double OFFSET = 0.137;

  /** Beyond this ratio of distances from the shift, the nearest value costs the farthest digits. */
  private static final double MOST_CONTRAST = 2e4;

  private static final int STEPS_PER_SHIFT = 60;
  private static final int MOST_STEPS = 300;

  /** The relative error that the iteration aims at, if no tolerance allows more. */
  private static final double FULL_ACCURACY = 1e-14;

  /** The relative residual of the modes in that case. */
  private static final double MODE_ACCURACY = 1e-11;

  /** The residual of the first value not asked for, which shows that no nearer one is to come. */
  private static final double NEXT_RESIDUAL = 1e-2;

  /** A block may not have told apart values that agree this closely. */
  private static final double CLUSTER = 1e-6;

  static KrylovIteration of(
      Pencil pencil,
      Complex shift,
      boolean valuesOnly,
      boolean fromRandom,
      int block,
      int capacity,
      boolean last) {
    return new KrylovIteration(
        pencil.request().near(),
        shift,
        pencil.request().count(),
        pencil.spacing(),
        pencil.operator().mesh().tolerance(),
        valuesOnly,
        fromRandom,
        block,
        capacity,
        last);
  }

  /** A few more than are asked for, which keep the last of those from converging slowly. */
  static int kept(int count) {
    return count + Math.max(6, count / 8);
  }

  KrylovResult run(KrylovBasis basis) {
    int kept = kept(count);
    KrylovSchur krylov = new KrylovSchur(basis, block);
    // From a random start, a smaller basis is not worth its dense eigenproblem.
    int leastSize = fromRandom ? Math.min(3 * kept, capacity - block) : kept;
    for (int step = 1, due = 1; ; step++) {
      if (krylov.size() + block > capacity) {
        krylov.restart(Math.min(capacity - block - 1, (kept + capacity) / 2 - block / 2));
      }
      krylov.step();
      boolean review = step % STEPS_PER_SHIFT == 0;
      if (krylov.size() < kept || (!review && (step < due || krylov.size() < leastSize))) {
        continue;
      }
      RitzPairs pairs = krylov.pairs(kept, value -> eigenvalue(value).subtract(near).abs());
      long open = IntStream.range(0, count).filter(k -> !isConverged(pairs, k)).count();
      boolean converged = open == 0 && (!fromRandom || residual(pairs, count) < NEXT_RESIDUAL);
      double move = last ? 0 : moveAway(pairs);
      move = move == 0 && !last && !converged && review ? moveCloser(pairs) : move;
      boolean crowded = converged && block < count && pairs.multiplicity(CLUSTER) >= block;
      converged &= !crowded;
      if (move != 0 || (crowded && !last) || converged || step >= MOST_STEPS) {
        return result(pairs, converged, move, crowded);
      }
      // A step settles fewer values than the block has columns.
      due = step + (int) (open / block);
    }
  }

  /** Whether another attempt will follow, with another shift or a larger block. */
  boolean discards(KrylovResult result) {
    return result.move() != 0 || (result.crowded() && !last);
  }

  private KrylovResult result(RitzPairs pairs, boolean converged, double move, boolean crowded) {
    return new KrylovResult(
        pairs.values().stream().map(Pointwise::constant).reduce(Matrix::stack).orElseThrow(),
        pairs.vectors(),
        pairs.residuals(),
        IntStream.range(0, count).mapToDouble(k -> error(pairs, k)).toArray(),
        pairs.hermitian(),
        converged,
        move,
        crowded);
  }

  List<Complex> eigenvalues(KrylovResult result) {
    return IntStream.range(0, result.values().rows())
        .mapToObj(k -> eigenvalue(Pointwise.at(result.values(), k)))
        .toList();
  }

  private Complex eigenvalue(Complex ritzValue) {
    Complex value = shift.add(Complex.ONE.divide(ritzValue));
    // Adding zero removes the sign of a zero.
    return Complex.ofCartesian(value.real(), value.imag() + 0.0);
  }

  /** Relative, of an eigenvalue. */
  private double error(RitzPairs pairs, int k) {
    Complex value = pairs.values().get(k);
    return pairs.error(k, (count + kept(count)) / 2)
        / value.norm()
        / Pencil.magnitude(eigenvalue(value), spacing);
  }

  private static double residual(RitzPairs pairs, int k) {
    return pairs.residuals()[k] / pairs.values().get(k).abs();
  }

  private boolean isConverged(RitzPairs pairs, int k) {
    // Without symmetry an eigenvalue may be far more sensitive than its residual says.
    double target = Math.max(FULL_ACCURACY, pairs.hermitian() ? tolerance / 10 : 0);
    return residual(pairs, k) < FULL_ACCURACY
        || (error(pairs, k) < target && (valuesOnly || residual(pairs, k) < MODE_ACCURACY));
  }

  /** Off an eigenvalue that the shift has met by chance. */
  private double moveAway(RitzPairs pairs) {
    var sizes = pairs.values().stream().limit(count).mapToDouble(Complex::abs).summaryStatistics();
    return sizes.getMax() < MOST_CONTRAST * sizes.getMin() ? 0 : -OFFSET / count / sizes.getMin();
  }

  /** Toward real eigenvalues that lie close together, far to one side of the shift. */
  private double moveCloser(RitzPairs pairs) {
    double first = 1 / pairs.values().get(0).real();
    double spread = Math.abs(1 / pairs.values().get(kept(count) - 1).real() - first);
    double margin = Math.max(spread, 3 * pairs.residuals()[0] * first * first);
    return !pairs.hermitian() || 4 * margin > Math.abs(first)
        ? 0
        : first - Math.copySign(margin, first);
  }
}
