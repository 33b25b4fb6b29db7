package hps.internal.elimination.hodlr;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.PivotedQr;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * Finds a block's low-rank form from its products with random vectors (Halko, Martinsson and Tropp,
 * arXiv:0909.4061). The seed is the block's shape, so the same block always gives the same bits.
 */
public final class RandomSketch {
  /** Samples beyond the rank, without which the basis is taken to be incomplete. */
  private static final int SPARE = 5;

  /** Samples that take no part in the basis, and test it. */
  private static final int FRESH = 3;

  /** A fresh sample lies further from a good basis than those it was fitted to, by up to this. */
  private static final double SLACK = 10;

  /** Makes the tolerance this much tighter for constants. */
  private static final double CONSTANT_WEIGHT = 1e4;

  /** A product is kept if it has less than this share of the entries. */
  private static final double WORTHWHILE = 0.8;

  private RandomSketch() {}

  /**
   * The factor on the shorter side is orthonormal.
   *
   * @param share of the predicted rank that is expected, as a first guess
   */
  public static LowRank compress(BlockSum block, RankModel ranks, double share) {
    int rows = block.rows();
    int cols = block.cols();
    int shorter = Math.min(rows, cols);
    int guess = (int) Math.min(shorter, share * ranks.predicted(shorter));
    if (rows <= cols) {
      Matrix basis = range(block::times, rows, cols, guess, rows, ranks.tolerance());
      return new LowRank(basis, block.transposeTimes(conjugate(basis)).transposed());
    }
    Matrix basis = range(block::transposeTimes, cols, rows, guess, cols, ranks.tolerance());
    return new LowRank(block.times(conjugate(basis)), basis.transposed());
  }

  /** A dense matrix as a product, if that is smaller. */
  public static CompressedBlock smallest(Matrix block, double tolerance) {
    int rows = block.rows();
    int cols = block.cols();
    int worthwhile = (int) (WORTHWHILE * rows * cols / (rows + cols));
    int guess = (int) Math.min(worthwhile, -Math.log10(tolerance) * Math.sqrt(worthwhile));
    Matrix basis = range(block::times, rows, cols, guess, worthwhile, tolerance);
    return basis.cols() >= worthwhile
        ? new CompressedBlock.Full(block)
        : new LowRank(basis, conjugate(basis).transposeTimes(block));
  }

  /**
   * It gives up, with a basis that may be incomplete, once that has the most columns of any use.
   */
  private static Matrix range(
      UnaryOperator<Matrix> times, int rows, int cols, int guess, int most, double tolerance) {
    SplittableRandom random = new SplittableRandom((long) rows << 32 | cols);
    Matrix probes = noise(cols, 1 + guess + SPARE + FRESH, random);
    Arrays.fill(probes.data(), 0, cols, CONSTANT_WEIGHT);
    Matrix samples = times.apply(probes);
    double size = typicalLength(samples.columnRange(1, samples.cols()));
    // Errors that leak flux, or that a constant field sees, would add up over all the boxes.
    Matrix constant = Matrix.of(rows, 1, (i, j) -> CONSTANT_WEIGHT * size / Math.sqrt(rows));
    samples = Matrix.beside(constant, samples);
    while (true) {
      int fitted = samples.cols() - FRESH;
      Matrix basis = PivotedQr.range(samples.columnRange(0, fitted), tolerance * size);
      Matrix fresh = samples.columnRange(fitted, samples.cols());
      // With twice as many samples as rows, what the basis still misses is rounding.
      if (basis.cols() >= most
          || fitted > 2 * rows + SPARE
          || (basis.cols() + SPARE <= fitted && missed(basis, fresh) <= SLACK * tolerance * size)) {
        return basis;
      }
      samples = Matrix.beside(samples, times.apply(noise(cols, SPARE + fitted / 3, random)));
    }
  }

  private static double missed(Matrix basis, Matrix fresh) {
    return typicalLength(fresh.minus(basis.times(conjugate(basis).transposeTimes(fresh))));
  }

  private static double typicalLength(Matrix columns) {
    double sum = 0;
    for (double part : columns.data()) {
      sum += part * part;
    }
    return Math.sqrt(sum / columns.cols());
  }

  private static Matrix noise(int rows, int cols, SplittableRandom random) {
    double[] data = new double[rows * cols];
    for (int k = 0; k < data.length; k++) {
      data[k] = 0x1p-31 * random.nextInt();
    }
    return new Matrix(rows, cols, false, data);
  }

  private static Matrix conjugate(Matrix matrix) {
    if (!matrix.complex()) {
      return matrix;
    }
    Matrix result = matrix.copy();
    for (int k = 1; k < result.data().length; k += 2) {
      result.data()[k] = -result.data()[k];
    }
    return result;
  }
}
