package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.tile.StepMessage.Multipliers;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.elimination.tile.StepMessage.PivotRows;
import hps.internal.elimination.tile.Substitution.LaneEntries;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One front's grid of tasks, run one after another without Spark. */
public final class LocalGrid {
  final Front front;
  final List<List<StepFactors>> factors = new ArrayList<>();
  List<FrontTile> tiles;

  public LocalGrid(Front front, Matrix a, Matrix b) {
    this(front, List.of(ContributionBlock.cut(front, 0, a), ContributionBlock.cut(front, 1, b)));
  }

  LocalGrid(Front front, List<Iterator<ContributionBlock>> sources) {
    this.front = front;
    List<ContributionBlock> blocks = new ArrayList<>();
    sources.forEach(source -> source.forEachRemaining(blocks::add));
    tiles =
        IntStream.range(0, front.tiling().tiles())
            .mapToObj(
                k ->
                    TileAssembly.assemble(
                        front, k, blocks.stream().filter(own -> own.tileIn(front) == k).iterator()))
            .toList();
  }

  public FrontTile tile(int index) {
    return tiles.get(index);
  }

  /** All the messages of the next step. */
  public List<StepMessage> messages(int @Nullable [] prescribed) {
    int step = tile(0).step();
    List<FrontTile> withPanel =
        tiles.stream()
            .filter(tile -> tile.gridColumn() == step % front.tiling().gridColumns())
            .toList();
    if (front.tiling().gridRows() == 1) {
      return TournamentPivoting.factorAlone(front, withPanel.get(0), prescribed);
    }
    var candidates =
        withPanel.stream()
            .map(tile -> TournamentPivoting.nominate(front, tile, prescribed))
            .toList();
    PivotBlock block = TournamentPivoting.choose(front, step, candidates, prescribed);
    List<StepMessage> all = new ArrayList<>(List.of(block));
    withPanel.forEach(tile -> all.add(tile.multipliers(front, block)));
    tiles.forEach(tile -> all.add(tile.pivotRows(front, block)));
    return all;
  }

  void step(List<StepMessage> all) {
    tiles =
        tiles.stream()
            .map(tile -> tile.after(front, all.stream().filter(own -> reads(tile, own)).toList()))
            .toList();
    factors.add(tiles.stream().map(FrontTile::finished).toList());
  }

  private static boolean reads(FrontTile tile, StepMessage message) {
    return message instanceof Multipliers left
        ? left.gridRow() == tile.gridRow()
        : !(message instanceof PivotRows right) || right.gridColumn() == tile.gridColumn();
  }

  LocalGrid eliminate(int @Nullable [] prescribed) {
    while (factors.size() < front.tiling().steps()) {
      step(messages(prescribed));
    }
    return this;
  }

  double condition() {
    return tiles.stream().mapToDouble(ConditionProbes::condition).max().orElseThrow();
  }

  ParticularSolution up(Matrix ofA, Matrix ofB, boolean transposed) {
    Substitution solve = new Substitution(front, tile(0).pivots(), !transposed);
    List<LaneEntries> sent = new ArrayList<>(solve.beginForward(0, ofA));
    sent.addAll(solve.beginForward(1, ofB));
    return solve.endForward(substitute(solve, true, sent));
  }

  SharedFaces.Halves down(Matrix incoming, @Nullable Matrix risenInner, boolean transposed) {
    Substitution solve = new Substitution(front, tile(0).pivots(), transposed);
    return solve.endBackward(substitute(solve, false, solve.beginBackward(incoming, risenInner)));
  }

  private Matrix substitute(Substitution solve, boolean forward, List<LaneEntries> first) {
    Tiling tiling = front.tiling();
    List<LaneEntries> sent = first;
    for (int done = 0; done < tiling.steps(); done++) {
      int step = forward ? done : tiling.steps() - 1 - done;
      List<LaneEntries> next = new ArrayList<>();
      for (int lane = 0; lane < Substitution.lanes(tiling, solve.lower()); lane++) {
        int tile =
            solve.lower()
                ? tiling.tile(lane, step % tiling.gridColumns())
                : tiling.tile(step % tiling.gridRows(), lane);
        StepFactors own = factors.get(step).get(tile);
        Matrix vector = sum(sent, lane);
        next.addAll(
            forward
                ? solve.forward(step, lane, own, vector)
                : solve.backward(step, lane, own, vector));
      }
      sent = next;
    }
    return sum(sent, Substitution.ALL_LANES);
  }

  private Matrix sum(List<LaneEntries> sent, int lane) {
    return IndexedRows.sum(
        sent.stream()
            .filter(own -> own.lane() == lane || own.lane() == Substitution.ALL_LANES)
            .map(LaneEntries::entries)
            .toList(),
        front.size());
  }
}
