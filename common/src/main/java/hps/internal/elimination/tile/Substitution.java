package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.numerics.dense.Lu;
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
 * system the two change places. A symmetric front has L alone, for both.
 *
 * @param lower whether this is a solve with L
 */
public record Substitution(Front front, boolean lower) {
  /** The address of what every lane needs, and of the result. */
  public static final int ALL_LANES = -1;

  /** Entries for the next step of a lane. Terms with the same index are to be added. */
  public record LaneEntries(int lane, IndexedRows entries) {}

  public static Substitution of(Front front, boolean forward, boolean transposed) {
    return new Substitution(front, front.maps().symmetric() || forward != transposed);
  }

  public int lanes() {
    return lower ? front.tiling().gridRows() : front.tiling().gridColumns();
  }

  /** Whether a tile has the factors that one of the lanes needs for a step. */
  public boolean uses(int tile, int step) {
    return lower ? front.tiling().hasColumns(tile, step) : front.tiling().hasRows(tile, step);
  }

  private int laneOf(int index) {
    return front.panelOf(index / front.faceSize()) % lanes();
  }

  private int[] indicesOf(int lane) {
    return Arrays.stream(front.panelsOf(lane, lanes()))
        .flatMap(panel -> Arrays.stream(front.indicesIn(panel)))
        .toArray();
  }

  /** Every lane gets something, since a lane that gets nothing takes the merge to be skipped. */
  private List<LaneEntries> dealt(IndexedRows entries) {
    return IntStream.range(0, lanes())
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
    Arrays.stream(front.indicesIn(step)).forEach(needed::set);
    return List.of(
        new LaneEntries(ALL_LANES, own.entries.where(needed::get)),
        new LaneEntries(own.lane, own.entries.where(index -> !needed.get(index))));
  }

  /** A lane's forward step, from the sum of the entries for it and for all lanes. */
  public List<LaneEntries> forward(int step, int lane, StepFactors factors, Matrix entries) {
    int[] unknowns = front.indicesIn(step);
    Matrix vector = entries.widened(front.maps().complex());
    Matrix known = MatrixBlocks.gatherRows(vector, 1, unknowns);
    // A pair of passes solves with the pivot block once: beside R, or on the way up if there is
    // none.
    if (!lower || (front.maps().symmetric() && lane == step % lanes())) {
      Matrix solved = pivot(factors).solveTransposed(known);
      MatrixBlocks.putRows(solved, 0, 1, unknowns, vector);
      known = lower ? known : solved;
    }
    Matrix negated = known.scaled(-1);
    for (FactorBlock block : blocks(factors)) {
      MatrixBlocks.addRows(
          block.entries().times(negated),
          front.faceSize(),
          front.positionsIn(block.panel()),
          vector);
    }
    return before(step + 1, new LaneEntries(lane, IndexedRows.of(vector, indicesOf(lane))));
  }

  /**
   * From the result of the last forward step. Its inner part is the right-hand side of the backward
   * solve, and not yet the solution.
   */
  public ParticularSolution endForward(Matrix vector) {
    return new ParticularSolution(
        vector.rowRange(0, front.innerSize()).scaled(-1),
        vector.rowRange(front.innerSize(), front.size()));
  }

  /** For the first backward step, which is the last step's; null stands for zeros. */
  public List<LaneEntries> beginBackward(Matrix incoming, @Nullable Matrix risenInner) {
    int inner = front.innerSize();
    return dealt(
        risenInner == null
            ? new IndexedRows(IntStream.range(inner, front.size()).toArray(), incoming)
            : new IndexedRows(
                IntStream.range(0, front.size()).toArray(), Matrix.stack(risenInner, incoming)));
  }

  /** A lane's backward step. It gives its own term of the step's unknowns. */
  public List<LaneEntries> backward(int step, int lane, StepFactors factors, Matrix entries) {
    int[] unknowns = front.indicesIn(step);
    Matrix term = MatrixBlocks.gatherRows(entries, 1, unknowns);
    for (FactorBlock block : blocks(factors)) {
      term =
          term.minus(
              block
                  .entries()
                  .transposeTimes(
                      MatrixBlocks.gatherRows(
                          entries, front.faceSize(), front.positionsIn(block.panel()))));
    }
    var solved = new IndexedRows(unknowns, lower ? term : pivot(factors).solve(term));
    MatrixBlocks.putRows(
        Matrix.zeros(unknowns.length, entries.cols(), false), 0, 1, unknowns, entries);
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

  private List<FactorBlock> blocks(StepFactors factors) {
    return factors.blocks().stream().filter(own -> own.lower() == lower).toList();
  }

  private static Lu pivot(StepFactors factors) {
    return Objects.requireNonNull(factors.pivot()).lu();
  }
}
