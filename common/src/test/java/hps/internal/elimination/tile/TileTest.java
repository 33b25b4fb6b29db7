package hps.internal.elimination.tile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.NoSolutionException;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.contract.MapTraits;
import hps.internal.elimination.merge.Merge;
import hps.internal.elimination.merge.Merge.ParticularSolution;
import hps.internal.elimination.merge.SharedFaces;
import hps.internal.elimination.merge.SharedFaces.Halves;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tiled merges of random maps, which need pivots from everywhere, against whole ones. */
class TileTest {
  private static final int Q = 3;
  private static final double TOLERANCE = 1e-8;

  private record Face(int id) implements FaceId {}

  private static List<FaceId> faces(int from, int to) {
    List<FaceId> faces = new ArrayList<>(IntStream.range(from, to).mapToObj(Face::new).toList());
    Collections.shuffle(faces, new Random(from));
    return faces;
  }

  private static Matrix random(int rows, int cols, boolean complex, long seed) {
    return new Matrix(
        rows,
        cols,
        complex,
        new SplittableRandom(seed)
            .doubles((long) rows * cols * (complex ? 2 : 1), -1, 1)
            .toArray());
  }

  private static void assertClose(Matrix expected, Matrix actual) {
    assertEquals(0, actual.minus(expected).maxAbs(), TOLERANCE * Math.max(1, expected.maxAbs()));
  }

  private static void assertSolvesAs(Merge whole, LocalGrid grid, boolean transposed) {
    SharedFaces shared = whole.shared();
    Matrix ofA = random(shared.a().outerSize() + shared.sharedSize(), 3, false, 5);
    Matrix ofB = random(shared.b().outerSize() + shared.sharedSize(), 3, true, 6);
    Matrix incoming = random(shared.outerSize(), 3, false, 7);
    ParticularSolution expected = whole.passes(transposed).up(ofA, ofB);
    ParticularSolution actual = grid.up(ofA, ofB, transposed);
    assertClose(expected.outgoing(), actual.outgoing());
    assertClose(
        stacked(whole.passes(transposed).down(incoming, expected.inner())),
        stacked(grid.down(incoming, actual.inner(), transposed)));
    assertClose(
        stacked(whole.passes(transposed).down(incoming, null)),
        stacked(grid.down(incoming, null, transposed)));
  }

  private static Matrix stacked(Halves halves) {
    return Matrix.stack(halves.a(), halves.b());
  }

  /** The last rows have empty panels, empty tiles, no outer faces and no shared ones. */
  @ParameterizedTest
  @CsvSource({
    "DTN, false, 40, 9, 3, 2, 1, 2",
    "DTN, true, 40, 9, 7, 3, 3, 2",
    "DTN, false, 23, 4, 5, 4, 4, 1",
    "ITI, true, 11, 5, 4, 1, 1, 3",
    "ITI, true, 11, 5, 6, 5, 2, 3",
    "DTN, true, 2, 1, 5, 4, 1, 3",
    "ITI, true, 1, 1, 5, 4, 5, 6",
    "DTN, false, 9, 0, 4, 1, 2, 2",
    "DTN, false, 0, 3, 2, 2, 2, 2"
  })
  void passesAndTheirTransposesAgreeWithAWholeMerge(
      MapKind kind,
      boolean complex,
      int inner,
      int outer,
      int steps,
      int panels,
      int rows,
      int columns) {
    var shared = SharedFaces.between(faces(0, outer + inner), faces(outer, inner + 3 * outer), Q);
    Matrix a = random(Q * (inner + outer), Q * (inner + outer), kind == MapKind.ITI, 1);
    Matrix b = random(Q * (inner + 2 * outer), Q * (inner + 2 * outer), complex, 2);
    Front front = new Front(shared, kind, complex, new Tiling(steps, panels, rows, columns));
    LocalGrid grid = new LocalGrid(front, a, b).eliminate(null);
    assertSolvesAs(Merge.of(shared, a, b, kind, false), grid, false);
    assertSolvesAs(Merge.of(shared, a, b, kind, false), grid, true);
  }

  @Test
  void theMergedMapReachesAParentOnAnotherGrid() {
    List<FaceId> first = faces(0, 12);
    List<FaceId> second = faces(5, 20);
    SharedFaces below = SharedFaces.between(first, second, Q);
    SharedFaces above = SharedFaces.between(faces(14, 25), below.outerFaces(first, second), Q);
    Matrix a = random(12 * Q, 12 * Q, true, 1);
    Matrix b = random(15 * Q, 15 * Q, true, 2);
    Matrix c = random(11 * Q, 11 * Q, true, 3);
    Front child = new Front(below, MapKind.DTN, true, new Tiling(3, 5, 3, 2));
    Front parent = new Front(above, MapKind.DTN, true, new Tiling(4, 3, 2, 3));
    List<Iterator<ContributionBlock>> blocks =
        new ArrayList<>(List.of(ContributionBlock.cut(parent, 0, c)));
    new LocalGrid(child, a, b)
        .eliminate(null)
        .tiles
        .forEach(tile -> blocks.add(ContributionBlock.cut(parent, 1, child, tile)));
    Matrix merged = Merge.of(below, a, b, MapKind.DTN, false).mergedMap(a, b);
    assertSolvesAs(
        Merge.of(above, c, merged, MapKind.DTN, false),
        new LocalGrid(parent, blocks).eliminate(null),
        false);
  }

  /** A root's front, whose K is the sum of two maps. */
  private static LocalGrid root(Matrix a, Matrix b, int gridRows) {
    List<FaceId> faces = faces(0, a.rows() / Q);
    var shared = SharedFaces.between(faces, faces, Q);
    return new LocalGrid(new Front(shared, MapKind.DTN, true, new Tiling(6, 1, gridRows, 2)), a, b);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void zeroBlocksOnTheDiagonalLeaveASmallResidual(int gridRows) {
    int n = 80 * Q;
    Matrix k = Matrix.zeros(n, n, true);
    k.add(0, n / 2, random(n / 2, n / 2, true, 1));
    k.add(n / 2, 0, random(n / 2, n / 2, true, 1).transposed());
    LocalGrid grid = root(k, k.scaled(0), gridRows).eliminate(null);
    Matrix h = random(n, 1, true, 2);
    Matrix x =
        grid.down(Matrix.zeros(0, 1, false), grid.up(h, h.scaled(0), false).inner(), false).a();
    assertEquals(0, k.times(x).plus(h).maxAbs(), 1e-11 * x.maxAbs());
  }

  /** The maps cancel but for a small remainder, in all unknowns or in one. */
  @ParameterizedTest
  @CsvSource({"1, false", "3, false", "1, true", "3, true"})
  void theConditionFollowsThatOfAWholeMerge(int gridRows, boolean local) {
    int n = 80 * Q;
    Matrix a = random(n, n, true, 1);
    for (double gap : new double[] {1, 1e-5, 1e-10}) {
      Matrix sum = Matrix.of(n, n, (i, j) -> i != j ? 0 : !local || i == 100 ? gap : 1);
      Matrix b = sum.minus(a);
      LocalGrid grid = root(a, b, gridRows).eliminate(null);
      double whole = Merge.of(grid.front.shared(), a, b, MapKind.DTN, false).condition();
      assertEquals(0, Math.log10(grid.condition() / whole), 1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSingularFrontHasAnInfiniteCondition(int gridRows) {
    Matrix a = random(12 * Q, 12 * Q, true, 1);
    assertEquals(
        Double.POSITIVE_INFINITY, root(a, a.scaled(-1), gridRows).eliminate(null).condition());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eliminationsWithTheSamePivotsFitTogetherAndOthersAreRefused(int gridRows) {
    Matrix a = random(12 * Q, 12 * Q, true, 1);
    Matrix b = random(12 * Q, 12 * Q, true, 2);
    LocalGrid free = root(a, b, gridRows).eliminate(null);
    int[] foreign = root(a, a, gridRows).eliminate(null).tile(0).pivots();
    LocalGrid led = root(a, b, gridRows).eliminate(foreign);
    assertArrayEquals(foreign, led.tile(0).pivots());
    Merge whole = Merge.of(free.front.shared(), a, b, MapKind.DTN, false);
    assertSolvesAs(whole, led, false);

    free.factors.set(2, root(a, b, gridRows).eliminate(free.tile(0).pivots()).factors.get(2));
    assertSolvesAs(whole, free, false);
    free.factors.set(2, led.factors.get(2));
    assertThrows(NoSolutionException.class, () -> assertSolvesAs(whole, free, false));

    LocalGrid survivor = root(a, b, gridRows);
    LocalGrid rebuilt = root(a, b, gridRows);
    survivor.step(survivor.messages(null));
    rebuilt.step(rebuilt.messages(foreign));
    assertThrows(NoSolutionException.class, () -> survivor.step(rebuilt.messages(null)));
  }

  @ParameterizedTest
  @CsvSource({"128, 0, 2, 1, 2", "600, 1800, 64, 8, 8", "5000, 15000, 8, 42, 44"})
  void theGridFillsTheCoresAndEveryTileFitsItsTask(
      int inner, int outer, int slots, int rows, int columns) {
    var shared =
        SharedFaces.between(faces(0, outer / 2 + inner), faces(outer / 2, inner + outer), 20);
    var maps = new MapTraits(20, MapKind.DTN, true, false, 0, 0);
    Tiling tiling = Tiling.of(List.of(shared), maps, slots, 4_000_000_000L);
    assertEquals(List.of(rows, columns), List.of(tiling.gridRows(), tiling.gridColumns()));
    Front front = new Front(shared, MapKind.DTN, false, tiling);
    for (int column = 0; column < columns; column++) {
      assertTrue(8.0 * front.rowsOf(0).length * front.columnsOf(column, 0).length < 750e6);
    }
  }
}
