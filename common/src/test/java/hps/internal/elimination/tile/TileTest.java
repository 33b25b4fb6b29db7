package hps.internal.elimination.tile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tiled merges of random maps against whole ones. */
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

  private static MapTraits maps(MapKind kind, boolean symmetric, boolean complex) {
    return new MapTraits(Q, kind, symmetric, complex, 0, 0);
  }

  /** Shifted, so that no pivot block is near a resonance by chance. */
  private static Matrix map(int faces, boolean symmetric, boolean complex, long seed) {
    Matrix map =
        random(Q * faces, Q * faces, complex, seed)
            .plus(Matrix.identity(Q * faces).scaled(3 * Math.sqrt(Q * faces)));
    return symmetric ? map.plus(map.transposed()) : map;
  }

  /** The last rows have empty panels, empty tiles, no outer faces and no shared ones. */
  @ParameterizedTest
  @CsvSource({
    "DTN, false, false, 40, 9, 3, 2, 1, 2",
    "DTN, true, false, 40, 9, 3, 2, 1, 2",
    "DTN, false, true, 40, 9, 7, 3, 3, 2",
    "DTN, true, true, 40, 9, 7, 3, 3, 2",
    "DTN, false, false, 23, 4, 5, 4, 4, 1",
    "ITI, false, true, 11, 5, 4, 1, 1, 3",
    "ITI, false, true, 11, 5, 6, 5, 2, 3",
    "DTN, true, true, 2, 1, 5, 4, 1, 3",
    "ITI, false, true, 1, 1, 5, 4, 5, 6",
    "DTN, true, false, 9, 0, 4, 1, 2, 2",
    "DTN, false, false, 0, 3, 2, 2, 2, 2"
  })
  void passesAndTheirTransposesAgreeWithAWholeMerge(
      MapKind kind,
      boolean symmetric,
      boolean complex,
      int inner,
      int outer,
      int steps,
      int panels,
      int rows,
      int columns) {
    var shared = SharedFaces.between(faces(0, outer + inner), faces(outer, inner + 3 * outer), Q);
    Matrix a = map(inner + outer, symmetric, kind == MapKind.ITI, 1);
    Matrix b = map(inner + 2 * outer, symmetric, complex, 2);
    Front front =
        new Front(shared, maps(kind, symmetric, complex), new Tiling(steps, panels, rows, columns));
    LocalGrid grid = new LocalGrid(front, a, b).eliminate();
    assertSolvesAs(Merge.of(shared, a, b, kind, false), grid, false);
    assertSolvesAs(Merge.of(shared, a, b, kind, false), grid, true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theMergedMapReachesAParentOnAnotherGrid(boolean symmetric) {
    List<FaceId> first = faces(0, 12);
    List<FaceId> second = faces(5, 20);
    SharedFaces below = SharedFaces.between(first, second, Q);
    SharedFaces above = SharedFaces.between(faces(14, 25), below.outerFaces(first, second), Q);
    Matrix a = map(12, symmetric, true, 1);
    Matrix b = map(15, symmetric, true, 2);
    Matrix c = map(11, symmetric, true, 3);
    Front child = new Front(below, maps(MapKind.DTN, symmetric, true), new Tiling(3, 5, 3, 2));
    Front parent = new Front(above, child.maps(), new Tiling(4, 3, 2, 3));
    var blocks =
        List.of(
            ContributionBlock.cut(parent, 0, c),
            ContributionBlock.cut(parent, 1, child, new LocalGrid(child, a, b).eliminate().map()));
    Matrix merged = Merge.of(below, a, b, MapKind.DTN, false).mergedMap(a, b);
    assertSolvesAs(
        Merge.of(above, c, merged, MapKind.DTN, false),
        new LocalGrid(parent, blocks).eliminate(),
        false);
  }

  /** A root's front, whose K is the sum of two maps. */
  private static LocalGrid root(Matrix a, Matrix b, boolean symmetric) {
    List<FaceId> faces = faces(0, a.rows() / Q);
    var shared = SharedFaces.between(faces, faces, Q);
    return new LocalGrid(
            new Front(shared, maps(MapKind.DTN, symmetric, true), new Tiling(6, 1, 3, 2)), a, b)
        .eliminate();
  }

  /** K itself is as well conditioned as can be, but for the gap its first pivot block is zero. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theConditionTellsWhatAResonantPivotBlockLoses(boolean symmetric) {
    int n = 12 * Q;
    Matrix a = map(12, symmetric, true, 1);
    Matrix h = random(n, 1, true, 2);
    for (double gap : new double[] {1e-3, 1e-8}) {
      Matrix k = Matrix.of(n, n, (i, j) -> i == j ? gap : Math.abs(i - j) == n / 2 ? 1 : 0);
      LocalGrid grid = root(a, k.minus(a), symmetric);
      Matrix x =
          grid.down(Matrix.zeros(0, 1, false), grid.up(h, h.scaled(0), false).inner(), false).a();
      assertEquals(0, Math.log10(grid.condition() * gap / a.maxAbs()), 1);
      assertEquals(0, k.times(x).plus(h).maxAbs(), 1e-13 * grid.condition());
    }
  }

  /**
   * A pivot block that is not quite symmetric would magnify that fault in the next, step after
   * step.
   */
  @Test
  void manyStepsThroughAnIndefiniteSymmetricFrontLoseFewDigits() {
    int n = 160 * Q;
    Matrix half = random(n, n, false, 3);
    Matrix k = half.plus(half.transposed());
    List<FaceId> faces = faces(0, n / Q);
    Front front =
        new Front(
            SharedFaces.between(faces, faces, Q),
            maps(MapKind.DTN, true, false),
            new Tiling(40, 1, 1, 2));
    LocalGrid grid = new LocalGrid(front, k, k.scaled(0)).eliminate();
    Matrix h = random(n, 1, false, 2);
    Matrix x =
        grid.down(Matrix.zeros(0, 1, false), grid.up(h, h.scaled(0), false).inner(), false).a();
    assertEquals(0, k.times(x).plus(h).maxAbs(), 1e-6 * x.maxAbs());
  }

  /** The maps cancel but for a small remainder, in all unknowns or in one. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theConditionFollowsThatOfAWholeMerge(boolean local) {
    int n = 80 * Q;
    Matrix a = random(n, n, true, 1);
    for (double gap : new double[] {1, 1e-5, 1e-10}) {
      Matrix b = Matrix.of(n, n, (i, j) -> i != j ? 0 : !local || i == 100 ? gap : 1).minus(a);
      LocalGrid grid = root(a, b, false);
      double whole = Merge.of(grid.front.shared(), a, b, MapKind.DTN, false).condition();
      assertEquals(0, Math.log10(grid.condition() / whole), 1.5);
    }
  }

  @Test
  void aSingularFrontHasAnInfiniteCondition() {
    Matrix a = random(12 * Q, 12 * Q, true, 1);
    assertEquals(Double.POSITIVE_INFINITY, root(a, a.scaled(-1), false).condition());
  }

  /** The faces lie along a line, and the maps are smooth away from their diagonals. */
  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "true, true"})
  void blocksOfLowRankSaveMemoryAndKeepTheirTolerance(boolean symmetric, boolean complex) {
    List<FaceId> first = IntStream.range(0, 300).<FaceId>mapToObj(Face::new).toList();
    List<FaceId> second = IntStream.range(100, 400).<FaceId>mapToObj(Face::new).toList();
    var shared = SharedFaces.between(first, second, Q);
    Matrix real =
        Matrix.of(
            300 * Q,
            300 * Q,
            (i, j) -> i == j ? 9 : (symmetric || i > j ? -1 : 0.5) / (1 + Math.pow(i - j, 2)));
    Matrix map =
        complex
            ? Matrix.fromParts(
                real.rows(), real.cols(), real.data(), real.times(real).scaled(0.01).data())
            : real;
    Tiling tiling = new Tiling(4, 4, 2, 2);
    var compressed = new MapTraits(Q, MapKind.DTN, symmetric, complex, TOLERANCE / 100, 0);
    LocalGrid grid = new LocalGrid(new Front(shared, compressed, tiling), map, map).eliminate();
    LocalGrid dense =
        new LocalGrid(new Front(shared, maps(MapKind.DTN, symmetric, complex), tiling), map, map)
            .eliminate();
    assertTrue(grid.bytes() < 0.5 * (double) dense.bytes());
    assertSolvesAs(Merge.of(shared, map, map, MapKind.DTN, false), grid, !symmetric);
    List<FrontBlock> expected = dense.map();
    List<FrontBlock> actual = grid.map();
    IntStream.range(0, expected.size())
        .forEach(k -> assertClose(expected.get(k).entries(), actual.get(k).entries()));
  }

  @ParameterizedTest
  @CsvSource({"128, 0, 2, 1, 2", "600, 1800, 64, 8, 8", "5000, 15000, 8, 20, 20"})
  void theGridFillsTheCoresAndEveryTileFitsItsTask(
      int inner, int outer, int slots, int rows, int columns) {
    var shared =
        SharedFaces.between(faces(0, outer / 2 + inner), faces(outer / 2, inner + outer), 20);
    Tiling tiling =
        Tiling.of(
            List.of(shared),
            new MapTraits(20, MapKind.DTN, true, false, 0, 0),
            slots,
            4_000_000_000L);
    assertEquals(List.of(rows, columns), List.of(tiling.gridRows(), tiling.gridColumns()));
    assertTrue(4 * 400.0 * inner * (inner + 2 * outer) / tiling.tiles() <= 700e6);
  }
}
