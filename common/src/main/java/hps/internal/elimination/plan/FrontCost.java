package hps.internal.elimination.plan;

import hps.internal.elimination.tile.ConditionProbes;
import hps.internal.elimination.tile.Front;
import hps.internal.elimination.tile.Tiling;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the elimination of one tiled front takes. Amounts of data count entries.
 *
 * @param flops in real arithmetic, of all tasks
 * @param waitingFlops those of one task while the others wait for a step's pivots and multipliers
 * @param factors what is kept
 * @param mostSent by any one step, counting once what several tasks read
 */
record FrontCost(
    double flops, double waitingFlops, double factors, double mostSent, Traffic received) {

  static FrontCost of(Front front) {
    Tiling tiling = front.tiling();
    int rows = tiling.gridRows();
    int columns = tiling.gridColumns();
    double probes = (double) rows * ConditionProbes.rows(front);
    double update = 0;
    double panels = 0;
    double finals = 0;
    double sides = 0;
    double diagonals = 0;
    double relayed = 0;
    double mostSent = 0;
    for (int step = 0; step < tiling.steps(); step++) {
      double width = front.width(step);
      double left = front.size() - front.start(step + 1);
      double pivotal = front.innerSize() - front.start(step + 1);
      double block = width * width;
      update += 2 * width * left * (left + probes);
      // With one grid row, the search for pivots also does half the work of its rows' multipliers.
      panels += block * (2 * width / 3 + 2 * (left + probes) + (rows == 1 ? 0 : pivotal));
      finals += rows == 1 ? 0 : rows * block * width;
      sides += width * left;
      diagonals += block;
      double relay = (step + 1) % Tiling.STEPS_PER_LINEAGE == 0 ? left * (left + 2 * width) : 0;
      relayed += relay;
      mostSent =
          Math.max(
              mostSent,
              relay + (rows == 1 ? width * left + block : 2 * width * left + (rows + 2) * block));
    }
    // A tile is one of the readers of what it sends, and a relayed tile stays where it is.
    Traffic received =
        Traffic.among(columns, columns * (sides + probes * front.innerSize()))
            .plus(Traffic.among(tiling.tiles(), tiling.tiles() * diagonals))
            .plus(Traffic.among(1, relayed));
    if (rows > 1) {
      received =
          received
              .plus(Traffic.among(rows, rows * (sides + diagonals)))
              .plus(Traffic.among(tiling.tiles(), tiling.tiles() * diagonals));
    }
    double real = front.complex() ? 4 : 1;
    return new FrontCost(
        real * (update + panels + finals),
        real * (panels / rows + finals),
        2 * sides + columns * diagonals,
        mostSent,
        received);
  }

  /** The rows of a column that one pair of passes shuffles: each step hands on the whole vector. */
  static double passRows(Front front) {
    Tiling tiling = front.tiling();
    return 2.0 * (tiling.steps() + 1) * front.size()
        + (tiling.gridRows() + tiling.gridColumns()) * (double) front.innerSize();
  }

  /** Of the largest tile. */
  static double tileEntries(Front front) {
    return height(front) * tileWidth(front);
  }

  /** Of the multipliers and the pivot rows that this tile takes for a step. */
  static double stepEntries(Front front) {
    double width = widestPanel(front, front.tiling().steps());
    return width * (height(front) + tileWidth(front));
  }

  /** Of the panel that is being updated or factored. */
  static double panelEntries(Front front) {
    return height(front)
        * widestPanel(front, front.tiling().steps() + front.tiling().outerPanels());
  }

  private static double height(Front front) {
    return (double) front.size() / front.tiling().gridRows() + ConditionProbes.rows(front);
  }

  private static double tileWidth(Front front) {
    return IntStream.range(0, front.tiling().gridColumns())
        .map(column -> Arrays.stream(front.panelsOf(column, 0)).map(front::width).sum())
        .max()
        .orElseThrow();
  }

  private static double widestPanel(Front front, int panels) {
    return IntStream.range(0, panels).map(front::width).max().orElseThrow();
  }
}
