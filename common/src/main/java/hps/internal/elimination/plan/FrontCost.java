package hps.internal.elimination.plan;

import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.SchurUpdate;
import hps.internal.elimination.tile.Tiling;

/**
 * What the elimination of one tiled front takes. Amounts of data count entries.
 *
 * @param flops in real arithmetic, of all tasks
 * @param waitingFlops those of one task while the others wait for a step's pivots and multipliers
 * @param factors what is kept
 * @param sent by the steps and not yet freed, at the most, counting once what several tasks read
 * @param copied from one generation of the tiles to the next, over all steps
 */
record FrontCost(
    double flops,
    double waitingFlops,
    double factors,
    double sent,
    double copied,
    Traffic received) {
  /**
   * A block's rank for each digit, over the square root of its width. It is a guess, and not a fit.
   */
  private static final double RANK_PER_DIGIT = 0.7;

  static FrontCost of(Front front) {
    Tiling tiling = front.tiling();
    boolean symmetric = front.maps().symmetric();
    int rows = tiling.gridRows();
    int columns = tiling.gridColumns();
    double outer = front.shared().outerSize();
    double share = compressedShare(front);
    double update = 0;
    double panels = 0;
    double pivoting = 0;
    double inner = 0;
    double diagonals = 0;
    double copied = 0;
    double relayed = 0;
    double pivotal = front.innerSize();
    for (int step = 0; step < tiling.steps(); step++) {
      double width = front.width(step);
      pivotal -= width;
      double left = pivotal + outer;
      update +=
          2
              * width
              * (pivotal * (pivotal + 2 * outer) + outer * outer + (symmetric ? left * width : 0))
              / (symmetric ? 2 : 1);
      panels += 2 * width * width * left;
      pivoting += 2 * width * width * width / 3;
      inner += width * pivotal;
      diagonals += width * width;
      double border = held(front, pivotal * (pivotal + 2 * outer), pivotal);
      copied += border;
      relayed += (step + 1) % Tiling.STEPS_PER_LINEAGE == 0 ? border : 0;
    }
    double across = share * front.innerSize() * outer;
    double sides = share * inner + across;
    // A tile is one of the readers of what it sends, and a relayed tile stays where it is.
    Traffic received =
        Traffic.among(columns, columns * (sides + across + diagonals))
            .plus(
                Traffic.among(
                    rows, rows * (sides + (symmetric ? 0 : across) + (rows == 1 ? 0 : diagonals))))
            .plus(Traffic.among(1, relayed));
    double real = front.maps().complex() ? 4 : 1;
    // Compressing a block takes about as long as dividing it by the pivot block would have.
    return new FrontCost(
        real * (share * update + panels + pivoting),
        real * (panels / rows + pivoting),
        packedShare(front) * (symmetric ? 1 : 2) * sides + (symmetric ? 1 : columns) * diagonals,
        (outer > 0 ? 2 * sides + diagonals : 4 * widest(front) * front.size())
            + relayed / Math.max(1, tiling.steps() / Tiling.STEPS_PER_LINEAGE),
        copied,
        received);
  }

  /**
   * The entries of the factors' blocks, and about the flops of their products, over those of dense
   * ones.
   */
  private static double compressedShare(Front front) {
    double tolerance = front.maps().compression();
    return tolerance == 0
        ? 1
        : Math.min(
            1, RANK_PER_DIGIT * -Math.log10(tolerance) * 2 / Math.sqrt(Math.max(1, widest(front))));
  }

  private static double packedShare(Front front) {
    double tolerance = front.maps().compression();
    return tolerance == 0 ? 1 : -Math.log(tolerance) / Math.log(2) / Double.SIZE;
  }

  /**
   * Of some entries in rows and columns alike, with so many rows on the diagonal, those that a
   * front holds.
   */
  private static double held(Front front, double entries, double diagonal) {
    return front.maps().symmetric()
        ? Math.min(entries, (entries + diagonal * widest(front)) / 2)
        : entries;
  }

  /** Of K, B and C. */
  static double borderEntries(Front front) {
    double n = front.innerSize();
    return held(front, n * (n + 2.0 * front.shared().outerSize()), n);
  }

  /** Of the part of a map with so many rows that such a front takes in, or gives out. */
  static double mapEntries(Front front, double rows) {
    return held(front, rows * rows, rows);
  }

  /** The rows of a column that one pair of passes shuffles: each step hands on the whole vector. */
  static double passRows(Front front) {
    Tiling tiling = front.tiling();
    return 2.0 * (tiling.steps() + 1) * front.size()
        + (tiling.gridRows() + tiling.gridColumns()) * (double) front.innerSize();
  }

  /**
   * The most that one task holds: a tile before and after the first step, or its share of D, beside
   * the factors for that.
   */
  static double taskEntries(Front front) {
    Tiling tiling = front.tiling();
    double border = 0;
    double outer = 0;
    // In a symmetric front, the largest share is that of the tile which has the first block on the
    // diagonal.
    for (int column : front.panelsOf(0, tiling.gridColumns())) {
      for (int row : front.panelsOf(0, tiling.gridRows())) {
        int step = Math.min(row, column);
        border +=
            front.has(row, column) && tiling.isInner(step)
                ? (step == 0 ? 1.0 : 2.0) * front.width(row) * front.width(column)
                : 0;
      }
    }
    for (int column : front.panelsOf(tiling.steps() % tiling.gridColumns(), tiling.gridColumns())) {
      for (int row : front.panelsOf(tiling.steps() % tiling.gridRows(), tiling.gridRows())) {
        outer +=
            front.has(row, column) && !tiling.isInner(Math.min(row, column))
                ? (double) front.width(row) * front.width(column)
                : 0;
      }
    }
    return Math.max(border + stepEntries(front), outer + batchEntries(front));
  }

  /** Of the factors that a task has in native memory. */
  static double stagedEntries(Front front) {
    return Math.max(stepEntries(front), batchEntries(front));
  }

  private static double stepEntries(Front front) {
    return widest(front) * front.size() * share(front.tiling());
  }

  private static double batchEntries(Front front) {
    double perPivot = front.shared().outerSize() * share(front.tiling());
    return Math.min(
        front.innerSize() * perPivot,
        widest(front) * perPivot + SchurUpdate.BATCH_BYTES / (front.maps().complex() ? 16.0 : 8.0));
  }

  /** The share of M that a tile receives, plus that of R. */
  private static double share(Tiling tiling) {
    return 1.0 / tiling.gridRows() + 1.0 / tiling.gridColumns();
  }

  private static double widest(Front front) {
    // Widths differ by a face at most, and the last panel takes the larger.
    return front.width(front.tiling().steps() - 1);
  }
}
