package hps.internal.elimination.merge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Edge;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.elimination.contract.FaceId;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.subtree.ReusableBox;
import hps.internal.elimination.subtree.Subtree;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.input.model.RectangleSide;
import hps.internal.numerics.dense.Lu;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.MatrixBlocks;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergeTest {
  private static final int Q = 3;

  private static List<FaceId> edges(int... ids) {
    return IntStream.of(ids)
        .<FaceId>mapToObj(id -> new Edge(new Cell(0, id, 0), RectangleSide.XMIN))
        .toList();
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

  /** Solves for both boxes' incoming data at once, from the conditions as they are defined. */
  @ParameterizedTest
  @CsvSource({
    "DTN, false, false",
    "DTN, false, true",
    "DTN, true, false",
    "DTN, true, true",
    "ITI, false, true"
  })
  void agreesWithADenseSolve(MapKind kind, boolean symmetric, boolean complexB) {
    Matrix a = random(4 * Q, 4 * Q, kind == MapKind.ITI, 1);
    Matrix b = random(5 * Q, 5 * Q, complexB, 2);
    a = symmetric ? a.plus(a.transposed()) : a;
    b = symmetric ? b.plus(b.transposed()) : b;
    Matrix h = random(9 * Q, 2, true, 3);
    Matrix outer = random(5 * Q, 2, false, 4);
    // Edges 2 and 4 are shared: blocks 1 and 3 of the first box, and 7 and 4 of both together.
    int[] outerBlocks = {0, 2, 5, 6, 8};
    int[] inA = {1, 3};
    int[] inB = {7, 4};

    Matrix both = Matrix.zeros(9 * Q, 9 * Q, true);
    both.add(0, 0, a);
    both.add(4 * Q, 4 * Q, b);
    Matrix same = Matrix.identity(9 * Q);
    Matrix first =
        kind == MapKind.DTN
            ? rows(same, inA).minus(rows(same, inB))
            : rows(same, inA).plus(rows(both, inB));
    Matrix second = rows(both, inA).plus(rows(kind == MapKind.DTN ? both : same, inB));
    Matrix firstRight =
        kind == MapKind.DTN ? Matrix.zeros(2 * Q, 2, false) : rows(h, inB).scaled(-1);
    Matrix secondRight = rows(h, inA).plus(kind == MapKind.DTN ? rows(h, inB) : null).scaled(-1);
    Matrix incoming =
        Lu.factor(Matrix.stack(rows(same, outerBlocks), Matrix.stack(first, second)))
            .solve(Matrix.stack(outer, Matrix.stack(firstRight, secondRight)));
    Matrix outgoing = rows(both.times(incoming).plus(h), outerBlocks);

    SharedFaces shared = SharedFaces.between(edges(1, 2, 3, 4), edges(4, 5, 6, 2, 7), Q);
    Merge merge = Merge.of(shared, a, b, kind, symmetric);
    Merge.ParticularSolution rise = merge.up(h.rowRange(0, 4 * Q), h.rowRange(4 * Q, 9 * Q));
    SharedFaces.Halves halves = merge.down(outer, rise.inner());
    assertEquals(edges(1, 3, 5, 6, 7), shared.outerFaces(edges(1, 2, 3, 4), edges(4, 5, 6, 2, 7)));
    assertEquals(0, Matrix.stack(halves.a(), halves.b()).minus(incoming).maxAbs(), 1e-11);
    assertEquals(
        0,
        merge.mergedMap(a, b).times(outer).plus(rise.outgoing()).minus(outgoing).maxAbs(),
        1e-11);
  }

  private static Matrix rows(Matrix matrix, int[] blocks) {
    return MatrixBlocks.gatherRows(matrix, Q, blocks);
  }

  private static Subtree build(Discretization d, List<ReusableBox> earlier) {
    SubtreeBuild build = new SubtreeBuild(MeshLeaves.of(d, 0), Retention.ALL, () -> {});
    return (earlier == null ? build : build.reusing(earlier))
        .build(d.mesh().leavesIn(d.mesh().everywhere()))
        .subtree();
  }

  @Test
  void equalBoxesAreBuiltOnce() {
    long constant =
        build(Discretizations.onSquare("{leaves: 32, order: 4}", "{c11: 1, c22: 1, c: 1}"), null)
            .bytes();
    long variable =
        build(Discretizations.onSquare("{leaves: 32, order: 4}", "{c11: 1, c22: 1, c: x*y}"), null)
            .bytes();
    assertTrue(2 * constant < variable, constant + " against " + variable);
  }

  @Test
  void refinementRebuildsOnlyTheBoxesThatChanged() {
    Discretization coarse =
        Discretizations.onSquare("{leaves: 8, order: 4}", "{c11: 1, c22: 1, c: x*y}");
    Subtree before = build(coarse, List.of());
    Mesh finer = coarse.mesh().refined(List.of(new Cell(0, 0, 0)));
    Subtree after = build(coarse.with(finer), before.reusable());
    long rebuilt =
        after.reusable().stream()
            .filter(box -> before.reusable().stream().noneMatch(old -> old.map().equals(box.map())))
            .count();
    // Four new leaves and two neighbours, three merges among the new ones, and the boxes above.
    assertTrue(rebuilt <= 17, rebuilt + " of " + after.reusable().size());
    assertSame(
        before.reusable().get(before.reusable().size() - 2).node(),
        after.reusable().get(after.reusable().size() - 2).node());
  }
}
