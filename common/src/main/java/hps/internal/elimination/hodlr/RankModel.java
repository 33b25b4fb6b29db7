package hps.internal.elimination.hodlr;

/**
 * Predicts the rank of the interaction between two stretches of faces, and from it the sizes at
 * which each form pays. A prediction chooses forms and first guesses; it never limits a rank.
 *
 * @param tolerance the error allowed in a block, relative to its norm
 * @param modesPerRow the half wavelengths that fall to one row, each of which adds one to a rank
 * @param crossover scales all those sizes; at 1 they are the measured ones
 */
public record RankModel(double tolerance, double modesPerRow, double crossover) {
  /** Below this, samples show only rounding. */
  private static final double TIGHTEST = 4e-15;

  /** A map's blocks are compressed again in every merge, so they must be large to pay. */
  private static final double MAP_ROWS_PER_RANK = 14;

  private static final double FACTOR_ROWS_PER_RANK = 3;
  private static final double BLOCK_ROWS_PER_RANK = 1.6;

  /** With a tolerance that is smaller by a factor, as far as rounding allows. */
  public RankModel tightened(double factor) {
    return factor > 1
        ? new RankModel(Math.max(TIGHTEST, tolerance / factor), modesPerRow, crossover)
        : this;
  }

  /** For a block whose shorter side has this many rows. */
  public double predicted(double rows) {
    // A fit to the ranks between a box's side and the rest of its boundary.
    double perDigit = 2.2 + 0.84 * Math.log(Math.max(1, rows));
    return perDigit * -Math.log10(tolerance) + modesPerRow * rows;
  }

  /** Whether a block whose shorter side has this many rows is worth holding as a product. */
  public boolean favoursLowRank(double rows) {
    // Waves count twice: a block that turns out not to compress is work wasted.
    return rows > crossover * BLOCK_ROWS_PER_RANK * (predicted(rows) + modesPerRow * rows);
  }

  /** Whether a box's map, or a diagonal block of one, is worth holding in halves. */
  public boolean splitsMap(double rows) {
    return rows > crossover * MAP_ROWS_PER_RANK * predicted(rows / 2);
  }

  /** Whether a matrix is worth factoring in halves. */
  public boolean splitsFactors(double rows) {
    return rows > crossover * FACTOR_ROWS_PER_RANK * predicted(rows / 2);
  }
}
