package hps.internal.elimination.tile;

import hps.internal.elimination.tile.StepMessage.Multipliers;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.PanelLu;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks a panel's pivots from all the rows of K that are left, as an indefinite matrix needs,
 * without bringing the panel together. Each tile nominates rows by partial pivoting, and partial
 * pivoting among those decides (Grigori, Demmel and Xiang's CALU).
 *
 * <p>Where there is a parameter {@code prescribed}, it is null, or else all the pivots of an
 * earlier elimination of this front, which are then followed.
 */
public final class TournamentPivoting {

  /** One tile's best rows of the panel, as they were before any pivoting. */
  public record Candidates(int history, int gridRow, IndexedRows rows) implements Serializable {}

  private TournamentPivoting() {}

  /** For a tile that holds the next panel. */
  public static Candidates nominate(Front front, FrontTile tile, int @Nullable [] prescribed) {
    Matrix panel = tile.panels().get(0);
    int[] best =
        prescribed == null
            ? bestRows(panel, tile.innerRows(front))
            : Arrays.stream(tile.placesOf(front, ofStep(front, tile.step(), prescribed)))
                .filter(place -> place >= 0)
                .toArray();
    var rows = new IndexedRows(picked(tile.rows(), best), MatrixBlocks.gatherRows(panel, 1, best));
    return new Candidates(tile.history(), tile.gridRow(), rows);
  }

  private static int[] bestRows(Matrix panel, int among) {
    return among <= panel.cols()
        ? IntStream.range(0, among).toArray()
        : Arrays.copyOf(Lu.factor(panel.block(0, among, 0, panel.cols())).order(), panel.cols());
  }

  /** The final round, among the candidates of every row of the grid. */
  public static PivotBlock choose(
      Front front, int step, List<Candidates> all, int @Nullable [] prescribed) {
    int history = all.get(0).history;
    all.forEach(own -> PivotHistory.check(history, own.history));
    // Ties are broken by place, which must not depend on who came first.
    List<IndexedRows> sorted =
        all.stream()
            .sorted(Comparator.comparingInt(Candidates::gridRow))
            .map(Candidates::rows)
            .toList();
    int[] indices = sorted.stream().flatMapToInt(own -> Arrays.stream(own.indices())).toArray();
    int width = front.width(step);
    Matrix stacked = Matrix.zeros(indices.length, width, front.complex());
    int done = 0;
    for (IndexedRows own : sorted) {
      stacked.add(done, 0, own.values());
      done += own.indices().length;
    }
    if (prescribed != null) {
      int[] rows = ofStep(front, step, prescribed);
      int[] places = FrontTile.places(indices, rows, front.size());
      return new PivotBlock(history, rows, Lu.factor(MatrixBlocks.gatherRows(stacked, 1, places)));
    }
    Lu tall = Lu.factor(stacked);
    return new PivotBlock(
        history,
        picked(indices, Arrays.copyOf(tall.order(), width)),
        new Lu(tall.factors().rowRange(0, width), IntStream.range(0, width).toArray()));
  }

  /**
   * On a grid of one row a tile holds the whole panel, and one LU gives all that the step needs.
   */
  public static List<StepMessage> factorAlone(
      Front front, FrontTile tile, int @Nullable [] prescribed) {
    if (prescribed != null) {
      PivotBlock block =
          choose(front, tile.step(), List.of(nominate(front, tile, prescribed)), prescribed);
      return List.of(block, tile.multipliers(front, block));
    }
    Matrix panel = tile.panels().get(0);
    PanelLu lu = PanelLu.factor(panel, tile.innerRows(front));
    int[] rows = picked(tile.rows(), Arrays.copyOf(lu.order(), tile.rows().length));
    var block = new PivotBlock(tile.history(), Arrays.copyOf(rows, panel.cols()), lu.block());
    int[] others = Arrays.copyOfRange(rows, panel.cols(), rows.length);
    return List.of(block, new Multipliers(tile.historyAfter(block), 0, others, lu.multipliers()));
  }

  private static int[] ofStep(Front front, int step, int[] pivots) {
    return Arrays.copyOfRange(pivots, front.start(step), front.start(step + 1));
  }

  private static int[] picked(int[] indices, int[] places) {
    return Arrays.stream(places).map(place -> indices[place]).toArray();
  }
}
