package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One triangular solve with a tiled front's factors, a step at a time. The vector is spread over
 * lanes: the rows of the grid for a solve with L, and its columns for one with U. A step has a task
 * for each lane, which takes that lane's entries, applies its factors and hands the entries on.
 *
 * <p>The upward pass goes forward with L, and the downward pass back with U. For the transposed
 * system the two change places.
 *
 * @param pivots the pivot rows of all steps
 * @param lower whether this is the solve with L
 */
@SuppressWarnings("ArrayRecordComponent")
public record Substitution(Front front, int[] pivots, boolean lower) {
  /** The address of what every lane needs, and of the result. */
  public static final int ALL_LANES = -1;

  /** Entries for the next step of a lane. Terms with the same index are to be added. */
  public record LaneEntries(int lane, IndexedRows entries) {}

  public static int lanes(Tiling tiling, boolean lower) {
    return lower ? tiling.gridRows() : tiling.gridColumns();
  }

  private int laneOf(int index) {
    int position = index / front.faceSize();
    return lower ? front.gridRowOf(position) : front.gridColumnOf(position);
  }

  private int[] indicesOf(int lane) {
    return lower ? front.rowsOf(lane) : front.columnsOf(lane, 0);
  }

  /** The indices that a step solves for. */
  private int[] unknowns(int step) {
    return IntStream.range(front.start(step), front.start(step + 1))
        .map(k -> lower ? pivots[k] : k)
        .toArray();
  }

  /** Every lane gets something, since a lane that gets nothing takes the merge to be skipped. */
  private List<LaneEntries> dealt(IndexedRows entries) {
    return IntStream.range(0, lanes(front.tiling(), lower))
        .mapToObj(lane -> new LaneEntries(lane, entries.where(index -> laneOf(index) == lane)))
        .toList();
  }

  /** The h of the first (0) or the second (1) box, for the first forward step. */
  public List<LaneEntries> beginForward(int box, Matrix h) {
    return dealt(front.place(box, h)).stream().flatMap(own -> before(0, own).stream()).toList();
  }

  /** Sets apart a forward step's unknowns, which all lanes need. */
  private List<LaneEntries> before(int step, LaneEntries own) {
    if (step == front.tiling().steps()) {
      return List.of(new LaneEntries(ALL_LANES, own.entries));
    }
    BitSet needed = new BitSet();
    Arrays.stream(unknowns(step)).forEach(needed::set);
    return List.of(
        new LaneEntries(ALL_LANES, own.entries.where(needed::get)),
        new LaneEntries(own.lane, own.entries.where(index -> !needed.get(index))));
  }

  /** A lane's forward step, from the sum of the entries for it and for all lanes. */
  public List<LaneEntries> forward(int step, int lane, StepFactors factors, Matrix entries) {
    IndexedRows panel = panel(step, factors);
    int[] unknowns = unknowns(step);
    Matrix vector = entries.widened(front.complex());
    Matrix solved = MatrixBlocks.gatherRows(vector, 1, unknowns);
    if (!lower) {
      solved = Objects.requireNonNull(factors.diagonal()).solveTransposed(solved);
      clear(vector, unknowns);
      MatrixBlocks.addRows(solved, 1, unknowns, vector);
    }
    MatrixBlocks.addRows(panel.values().times(solved.scaled(-1)), 1, panel.indices(), vector);
    return before(step + 1, new LaneEntries(lane, IndexedRows.of(vector, indicesOf(lane))));
  }

  /**
   * From the result of the last forward step. Its inner part is the right-hand side of the backward
   * solve, and not yet the solution.
   */
  public ParticularSolution endForward(Matrix vector) {
    Matrix inner = vector.rowRange(0, front.innerSize());
    return new ParticularSolution(
        (lower ? MatrixBlocks.gatherRows(inner, 1, pivots) : inner).scaled(-1),
        vector.rowRange(front.innerSize(), front.size()));
  }

  /** For the first backward step, which is the last step's; null stands for zeros. */
  public List<LaneEntries> beginBackward(Matrix incoming, @Nullable Matrix risenInner) {
    int inner = front.innerSize();
    return dealt(
        risenInner == null
            ? new IndexedRows(IntStream.range(inner, front.size()).toArray(), incoming)
            : new IndexedRows(
                IntStream.range(0, front.size())
                    .map(k -> lower && k < inner ? pivots[k] : k)
                    .toArray(),
                Matrix.stack(risenInner, incoming)));
  }

  /** A lane's backward step. It gives its own term of the step's unknowns. */
  public List<LaneEntries> backward(int step, int lane, StepFactors factors, Matrix entries) {
    IndexedRows panel = panel(step, factors);
    int[] unknowns = unknowns(step);
    Matrix term =
        MatrixBlocks.gatherRows(entries, 1, unknowns)
            .minus(
                panel
                    .values()
                    .transposeTimes(MatrixBlocks.gatherRows(entries, 1, panel.indices())));
    var solved =
        new IndexedRows(
            unknowns, lower ? term : Objects.requireNonNull(factors.diagonal()).solve(term));
    clear(entries, unknowns);
    IndexedRows own = IndexedRows.of(entries, indicesOf(lane));
    if (step == 0) {
      return List.of(new LaneEntries(ALL_LANES, own), new LaneEntries(ALL_LANES, solved));
    }
    return Stream.concat(
            Stream.of(new LaneEntries(lane, own)),
            dealt(solved).stream().filter(part -> part.entries.indices().length > 0))
        .toList();
  }

  /** Each box's incoming data, from the result of the last backward step. */
  public SharedFaces.Halves endBackward(Matrix vector) {
    return front
        .shared()
        .split(
            vector.rowRange(front.innerSize(), front.size()),
            vector.rowRange(0, front.innerSize()));
  }

  private IndexedRows panel(int step, StepFactors factors) {
    PivotHistory.check(PivotHistory.digest(pivots, front.start(step + 1)), factors.history());
    return Objects.requireNonNull(lower ? factors.lower() : factors.upper());
  }

  private static void clear(Matrix vector, int[] rows) {
    for (int j = 0; j < vector.cols(); j++) {
      for (int row : rows) {
        vector.set(row + j * vector.rows(), 0, 0);
      }
    }
  }
}
