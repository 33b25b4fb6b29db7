package hps.internal.elimination.tile;

import hps.internal.elimination.tile.StepMessage.Multipliers;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.elimination.tile.StepMessage.PivotRows;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import hps.internal.numerics.dense.PanelProducts;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One task's share of what is left of a front, before some step. Rows never move between tiles: a
 * pivot row just drops out of the tile that has it. A step makes a new tile and leaves the old one
 * as it was, so that a failed task can run again.
 *
 * @param rows the index of each row; those of K come first
 * @param panels its panels from this step on, and then the columns of the {@link ConditionProbes}.
 *     All have the probes' rows at the bottom.
 * @param pivots the pivot rows of all earlier steps
 * @param finished what it keeps of the step before, if anything
 * @param keptBytes of what it has kept of all steps
 */
@SuppressWarnings("ArrayRecordComponent")
public record FrontTile(
    int gridRow,
    int gridColumn,
    int step,
    int[] rows,
    List<Matrix> panels,
    int[] pivots,
    @Nullable StepFactors finished,
    long keptBytes)
    implements Serializable {

  /** This tile's pivot rows, for the other tiles of its grid column. */
  public PivotRows pivotRows(Front front, PivotBlock block) {
    int history = historyAfter(block);
    int[] places = placesOf(front, block.rows());
    int[] own = IntStream.range(0, places.length).filter(k -> places[k] >= 0).toArray();
    Matrix entries =
        MatrixBlocks.gatherRows(trailing(front), Arrays.stream(own).map(k -> places[k]).toArray());
    return new PivotRows(history, gridColumn, new IndexedRows(own, entries));
  }

  /** For a tile that holds this step's panel. */
  public Multipliers multipliers(Front front, PivotBlock block) {
    int history = historyAfter(block);
    int[] others = survivors(front, block);
    Matrix entries = MatrixBlocks.gatherRows(panels.get(0), 1, withProbes(front, others));
    return new Multipliers(history, gridRow, others, block.lu().divide(entries));
  }

  /** The rows that are not pivots. The first ones fill the gaps, so that most keep their order. */
  private int[] survivors(Front front, PivotBlock block) {
    BitSet gaps = new BitSet();
    Arrays.stream(placesOf(front, block.rows())).filter(place -> place >= 0).forEach(gaps::set);
    int count = gaps.cardinality();
    int[] others = Arrays.copyOfRange(rows, count, rows.length);
    int filler = -1;
    for (int gap = gaps.nextSetBit(count); gap >= 0; gap = gaps.nextSetBit(gap + 1)) {
      filler = gaps.nextClearBit(filler + 1);
      others[gap - count] = rows[filler];
    }
    return others;
  }

  /** The tile after this step, given the messages for all, for its grid row and for its column. */
  public FrontTile after(Front front, List<StepMessage> messages) {
    PivotBlock block = select(messages, PivotBlock.class).get(0);
    Multipliers left = select(messages, Multipliers.class).get(0);
    int history = historyAfter(block);
    PivotHistory.check(history, left.history());
    Matrix right =
        front.tiling().gridRows() == 1
            ? pivotRows(front, block).rows().values()
            : joined(select(messages, PivotRows.class), history, block.rows().length);
    List<Matrix> next =
        PanelProducts.minusProduct(
            trailing(front), withProbes(front, left.rows()), left.entries(), right);
    StepFactors kept = kept(front, block, left, right);
    long bytes = keptBytes + (kept == null ? 0 : kept.bytes());
    return new FrontTile(
        gridRow, gridColumn, step + 1, left.rows(), next, pivotsAfter(block), kept, bytes);
  }

  private static <M> List<M> select(List<StepMessage> messages, Class<M> kind) {
    return messages.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static Matrix joined(List<PivotRows> parts, int history, int count) {
    parts.forEach(part -> PivotHistory.check(history, part.history()));
    return IndexedRows.sum(parts.stream().map(PivotRows::rows).toList(), count);
  }

  private @Nullable StepFactors kept(
      Front front, PivotBlock block, Multipliers left, Matrix right) {
    Tiling tiling = front.tiling();
    int tile = tiling.tile(gridRow, gridColumn);
    IndexedRows lower =
        tiling.keepsLower(tile, step)
            ? new IndexedRows(left.rows(), left.entries().rowRange(0, left.rows().length))
            : null;
    if (!tiling.keepsUpper(tile, step)) {
      return lower == null ? null : new StepFactors(left.history(), lower, null, null);
    }
    int[] columns = front.columnsOf(gridColumn, step + 1);
    var upper = new IndexedRows(columns, right.columnRange(0, columns.length).transposed());
    return new StepFactors(left.history(), lower, upper, block.lu());
  }

  /** The panels to the right of this step's. */
  private List<Matrix> trailing(Front front) {
    return panels.subList(gridColumn == step % front.tiling().gridColumns() ? 1 : 0, panels.size());
  }

  /** How many rows of K are left here. */
  int innerRows(Front front) {
    return (int) Arrays.stream(rows).filter(row -> row < front.innerSize()).count();
  }

  /** Where some rows of the front lie in this tile; -1 for those of other tiles. */
  int[] placesOf(Front front, int[] indices) {
    return places(rows, indices, front.size());
  }

  /** Where each wanted index lies in a list of indices below a bound, or -1. */
  static int[] places(int[] list, int[] wanted, int bound) {
    int[] places = new int[bound];
    Arrays.fill(places, -1);
    for (int k = 0; k < list.length; k++) {
      places[list[k]] = k;
    }
    return Arrays.stream(wanted).map(index -> places[index]).toArray();
  }

  private int[] withProbes(Front front, int[] indices) {
    return IntStream.concat(
            Arrays.stream(placesOf(front, indices)),
            IntStream.range(rows.length, panels.get(0).rows()))
        .toArray();
  }

  int history() {
    return PivotHistory.digest(pivots, pivots.length);
  }

  int historyAfter(PivotBlock block) {
    PivotHistory.check(history(), block.history());
    return PivotHistory.digest(pivotsAfter(block), pivots.length + block.rows().length);
  }

  private int[] pivotsAfter(PivotBlock block) {
    return IntStream.concat(Arrays.stream(pivots), Arrays.stream(block.rows())).toArray();
  }
}
