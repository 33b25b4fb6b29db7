package hps.internal.numerics.krylov;

import hps.internal.numerics.dense.Eigensystem;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.Pointwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The approximate eigenpairs of an operator T that a Krylov decomposition T V = V H + W B gives.
 *
 * @param vectors the coefficients of each on V, as columns of unit length
 * @param residuals the length of T x - theta x for each
 * @param hermitian whether H is so, to within rounding
 */
@SuppressWarnings("ArrayRecordComponent")
public record RitzPairs(
    List<Complex> values, Matrix vectors, double[] residuals, boolean hermitian) {
  /** A skew part this small, relative to H, is taken for rounding. */
  private static final double SKEW = 1e-11;

  private static final double ROUNDING = 1e-13;

  /** Values this close, relative to their size, count as one multiple value. */
  private static final double COINCIDENT = 1e-10;

  /** The first few pairs in the order of a ranking of their values. */
  static RitzPairs of(Matrix h, Matrix b, int count, ToDoubleFunction<Complex> rank) {
    boolean hermitian = h.minus(Eigensystem.adjoint(h)).maxAbs() <= SKEW * h.maxAbs();
    Eigensystem all = hermitian ? Eigensystem.ofHermitian(h) : Eigensystem.of(h);
    if (!hermitian && !h.complex()) {
      makeCoincidentPairsReal(all);
    }
    int[] first =
        IntStream.range(0, h.rows())
            .boxed()
            .sorted(
                Comparator.comparingDouble(k -> rank.applyAsDouble(Pointwise.at(all.values(), k))))
            .limit(count)
            .mapToInt(k -> k)
            .toArray();
    Matrix vectors = MatrixBlocks.gatherColumns(all.vectors(), first);
    List<Complex> values = new ArrayList<>();
    Arrays.stream(first).forEach(k -> values.add(Pointwise.at(all.values(), k)));
    if (!hermitian) {
      orthogonalizeMultiple(values, vectors);
    } else if (h.complex()) {
      addFaintDamping(values, vectors, h);
    }
    Matrix left = b.times(vectors);
    double[] residuals = new double[first.length];
    Arrays.setAll(residuals, k -> length(left.columnRange(k, k + 1)));
    return new RitzPairs(values, vectors, residuals, hermitian);
  }

  /** Rounding may turn a double real value into a conjugate pair, whose parts span its vectors. */
  private static void makeCoincidentPairsReal(Eigensystem all) {
    Matrix values = all.values();
    Matrix vectors = all.vectors();
    int n = values.rows();
    for (int j = 0; j < n; j++) {
      if (values.im(j) != 0 && Math.abs(values.im(j)) < COINCIDENT * values.abs(j)) {
        for (int k = j * n; k < (j + 1) * n; k++) {
          vectors.set(k, values.im(j) > 0 ? vectors.re(k) : vectors.im(k), 0);
        }
        values.set(j, values.re(j), 0);
      }
    }
  }

  private static void orthogonalizeMultiple(List<Complex> values, Matrix vectors) {
    for (int j = 0; j < values.size(); j++) {
      Matrix own = vectors.columnRange(j, j + 1);
      for (int i = 0; i < j; i++) {
        if (values.get(i).subtract(values.get(j)).abs() < COINCIDENT * values.get(j).abs()) {
          Matrix other = vectors.columnRange(i, i + 1);
          Matrix rest = own.minus(other.times(Eigensystem.adjoint(other).times(own)));
          // A defective value has fewer vectors than it counts.
          own = length(rest) > 1e-4 * length(own) ? rest : own;
        }
      }
      double[] unit = own.scaled(1 / length(own)).data();
      System.arraycopy(unit, 0, vectors.data(), j * unit.length, unit.length);
    }
  }

  /** The first-order effect of a skew part that is small but more than rounding. */
  private static void addFaintDamping(List<Complex> values, Matrix vectors, Matrix h) {
    Matrix quotients = Eigensystem.adjoint(vectors).times(h.times(vectors));
    double noise = ROUNDING * h.maxAbs();
    for (int k = 0; k < values.size(); k++) {
      double im = quotients.im(k * (values.size() + 1));
      values.set(k, Complex.ofCartesian(values.get(k).real(), Math.abs(im) > noise ? im : 0));
    }
  }

  private static double length(Matrix column) {
    return Math.sqrt(Arrays.stream(column.data()).map(x -> x * x).sum());
  }

  /**
   * The error of a value. If T is Hermitian it is the residual's square over the gap to the values
   * that V does not hold, for which a later pair stands.
   */
  public double error(int pair, int later) {
    double gap = values.get(pair).abs() - values.get(later).abs();
    double r = residuals[pair];
    return hermitian && gap > r ? r * r / gap : r;
  }

  /** The most values that agree to some digits. */
  public int multiplicity(double tolerance) {
    return values.stream()
        .mapToInt(
            a ->
                (int)
                    values.stream().filter(b -> a.subtract(b).abs() <= tolerance * a.abs()).count())
        .max()
        .orElse(0);
  }
}
