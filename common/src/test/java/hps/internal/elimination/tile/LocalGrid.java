package hps.internal.elimination.tile;

import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.tile.StepMessage.FactorBlock;
import hps.internal.elimination.tile.StepMessage.PivotBlock;
import hps.internal.elimination.tile.Substitution.LaneEntries;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One front's grid of tasks, run one after another without Spark. */
public final class LocalGrid {
  final Front front;
  final List<List<StepFactors>> factors = new ArrayList<>();
  private final List<ContributionBlock> terms = new ArrayList<>();
  private final List<StepMessage> sent = new ArrayList<>();
  private List<FrontTile> tiles;

  public LocalGrid(Front front, Matrix a, Matrix b) {
    this(front, List.of(ContributionBlock.cut(front, 0, a), ContributionBlock.cut(front, 1, b)));
  }

  LocalGrid(Front front, List<Iterator<ContributionBlock>> sources) {
    this.front = front;
    sources.forEach(source -> source.forEachRemaining(terms::add));
    tiles =
        IntStream.range(0, front.tiling().tiles())
            .mapToObj(k -> TileAssembly.border(front, k, terms(k, false)))
            .toList();
  }

  public Iterator<ContributionBlock> terms(int tile, boolean outer) {
    return terms.stream()
        .filter(own -> own.tileIn(front) == tile && own.isOuterIn(front) == outer)
        .iterator();
  }

  public FrontTile tile(int index) {
    return tiles.get(index);
  }

  /** All the messages of the next step. */
  public List<StepMessage> messages() {
    int step = tile(0).step();
    PivotBlock pivot = tile(front.tiling().tileOf(step, step)).pivot(front);
    return tiles.stream().flatMap(tile -> tile.factors(front, pivot)).toList();
  }

  public boolean reads(FrontTile tile, StepMessage message) {
    Tiling tiling = front.tiling();
    if (message instanceof FactorBlock own) {
      return own.lower()
          ? tiling.hasRows(tile.index(), own.panel())
          : tiling.hasColumns(tile.index(), own.panel());
    }
    return tiling.hasRows(tile.index(), tile.step());
  }

  public LocalGrid eliminate() {
    while (factors.size() < front.tiling().steps()) {
      List<StepMessage> all = messages();
      sent.addAll(all);
      tiles =
          tiles.stream()
              .map(tile -> tile.after(front, all.stream().filter(own -> reads(tile, own)).toList()))
              .toList();
      factors.add(tiles.stream().map(FrontTile::finished).toList());
    }
    return this;
  }

  /** What a tile reads for its share of D. */
  public List<StepMessage> outerFactors(int tile) {
    return sent.stream()
        .filter(
            own ->
                own instanceof FactorBlock block
                    && !front.tiling().isInner(block.panel())
                    && reads(tile(tile), own))
        .toList();
  }

  /** The blocks of the merged box's map. */
  List<FrontBlock> map() {
    return IntStream.range(0, tiles.size())
        .boxed()
        .flatMap(
            k ->
                SchurUpdate.ofAllSteps(
                    TileAssembly.outer(front, k, terms(k, true)), outerFactors(k).iterator())
                    .stream())
        .toList();
  }

  private Stream<StepFactors> kept() {
    return factors.stream().flatMap(List::stream).filter(Objects::nonNull);
  }

  double condition() {
    return kept().mapToDouble(StepFactors::condition).max().orElseThrow();
  }

  long bytes() {
    return kept().mapToLong(StepFactors::bytes).sum();
  }

  ParticularSolution up(Matrix ofA, Matrix ofB, boolean transposed) {
    Substitution solve = Substitution.of(front, true, transposed);
    List<LaneEntries> first = new ArrayList<>(solve.beginForward(0, ofA));
    first.addAll(solve.beginForward(1, ofB));
    return solve.endForward(substitute(solve, true, first));
  }

  SharedFaces.Halves down(Matrix incoming, @Nullable Matrix risenInner, boolean transposed) {
    Substitution solve = Substitution.of(front, false, transposed);
    return solve.endBackward(substitute(solve, false, solve.beginBackward(incoming, risenInner)));
  }

  private Matrix substitute(Substitution solve, boolean forward, List<LaneEntries> first) {
    Tiling tiling = front.tiling();
    List<LaneEntries> entries = first;
    for (int done = 0; done < tiling.steps(); done++) {
      int step = forward ? done : tiling.steps() - 1 - done;
      List<LaneEntries> next = new ArrayList<>();
      for (int lane = 0; lane < solve.lanes(); lane++) {
        StepFactors own =
            factors
                .get(step)
                .get(solve.lower() ? tiling.tileOf(lane, step) : tiling.tileOf(step, lane));
        Matrix vector = sum(entries, lane);
        next.addAll(
            forward
                ? solve.forward(step, lane, own, vector)
                : solve.backward(step, lane, own, vector));
      }
      entries = next;
    }
    return sum(entries, Substitution.ALL_LANES);
  }

  private Matrix sum(List<LaneEntries> entries, int lane) {
    return IndexedRows.sum(
        entries.stream()
            .filter(own -> own.lane() == lane || own.lane() == Substitution.ALL_LANES)
            .map(LaneEntries::entries)
            .toList(),
        front.size());
  }
}
