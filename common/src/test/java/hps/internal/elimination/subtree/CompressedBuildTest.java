package hps.internal.elimination.subtree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.DomainPartition;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.hodlr.Hodlr;
import hps.internal.elimination.hodlr.HodlrInverse;
import hps.internal.elimination.hodlr.RankModel;
import hps.internal.elimination.merge.CompressedMerge;
import hps.internal.elimination.merge.Merger;
import hps.internal.input.reader.Studies;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Compressed subtrees against dense ones, with every form brought down to a small size. */
class CompressedBuildTest {
  private static final double CROSSOVER = 0.1;
  private static final String MESH = "mesh: {leaves: [22, 13], order: 6}";
  private static final String VARYING =
      "equation: {c11: sin(x*y) + 2, c12: cos(x + y)/3, c22: x^2 + 1, c1: 5*y, c: x*y + 3}";

  private static final Map<String, Supplier<Discretization>> PROBLEMS =
      Map.of(
          "unsymmetric", () -> discretize(MESH, VARYING),
          "symmetric", () -> discretize(MESH),
          "complex", () -> discretize(MESH, "equation: {c11: 1, c22: 1, c1: y, c: -60 - 9*i*x}"),
          "absorbing on one side",
              () ->
                  discretize(
                      MESH,
                      "equation: {c11: 1, c22: 1, c: -50}",
                      "boundary: {xmin: absorbing, all: {neumann: 0}}"),
          "refined", () -> refined(discretize(MESH, VARYING)),
          "mapped",
              () ->
                  discretize(
                      MESH, "domain: {s: [1, 2], t: [0, 2], map: {x: s*cos(t), y: s*sin(t)}}"),
          "periodic",
              () ->
                  discretize(
                      MESH, "equation: {c11: 1, c22: 1, c2: 3, c: 2}", "boundary: {all: periodic}"),
          "holed",
              () ->
                  discretize(
                      "mesh: {leaves: [24, 12], order: 6}",
                      "domain: {x: [0, 2], y: [0, 1], remove: [{x: [0.5, 1.25], y: [0.25, 0.5]}]}"),
          "of high contrast", () -> discretize(MESH, "equation: {c11: exp(-9*x), c22: exp(-9*x)}"));

  @TestFactory
  Stream<DynamicTest> agreesWithDenseMerges() {
    return PROBLEMS.keySet().stream()
        .sorted()
        .map(name -> DynamicTest.dynamicTest(name, () -> assertAgrees(PROBLEMS.get(name).get())));
  }

  private static void assertAgrees(Discretization d) {
    Subtree compressed = build(d, 1e-9).subtree();
    double error = difference(solve(d, build(d, 0).subtree()), solve(d, compressed));
    assertTrue(error < 3e-8, "error " + error);
    assertInstanceOf(CompressedMerge.class, ((TreeNode.MergeNode) compressed.root()).merge());
  }

  @Test
  void errorAndSizeFollowTheTolerance() {
    Discretization d = discretize(MESH, VARYING);
    Subtree dense = build(d, 0).subtree();
    long bytes = dense.bytes();
    for (double tolerance : new double[] {1e-13, 1e-10, 1e-7, 1e-4}) {
      Subtree compressed = build(d, tolerance).subtree();
      double error = difference(solve(d, dense), solve(d, compressed));
      assertTrue(error < 10 * tolerance && error > tolerance / 100, error + " at " + tolerance);
      assertTrue(compressed.bytes() < bytes);
      bytes = compressed.bytes();
    }
  }

  @Test
  void mapsAndFactorsAreHierarchical() {
    Discretization d = discretize(MESH, VARYING).withOpenBoundary();
    SubtreeBuild.BuiltSubtree built = build(d, 1e-8);
    Matrix dense = build(d, 0).box().map();
    Hodlr.Split map = assertInstanceOf(Hodlr.Split.class, built.box().operator());
    assertInstanceOf(Hodlr.Split.class, map.first());
    assertTrue(map.bytes() < dense.bytes());
    assertTrue(difference(dense, map.dense()) < 1e-7);
    CompressedMerge root = (CompressedMerge) ((TreeNode.MergeNode) built.subtree().root()).merge();
    assertInstanceOf(HodlrInverse.SplitInverse.class, root.coupling());
  }

  @Test
  void buildingAgainGivesTheSameBits() {
    Discretization d = discretize(MESH, VARYING);
    assertArrayEquals(
        solve(d, build(d, 1e-6).subtree()).data(), solve(d, build(d, 1e-6).subtree()).data());
  }

  @Test
  void shortWavesKeepMapsDense() {
    String mesh = "mesh: {leaves: [64, 32], order: 16}";
    RankModel smooth = Merger.of(discretize(mesh).withCompression(1e-10).maps()).ranks();
    RankModel waves =
        Merger.of(
                discretize(mesh, "equation: {c11: 1, c22: 1, c: -400^2}")
                    .withCompression(1e-10)
                    .maps())
            .ranks();
    assertEquals(400 / (Math.PI * 32 * 16), waves.modesPerRow(), 1e-6);
    assertTrue(smooth.splitsMap(2048) && !waves.splitsMap(1e6));
    assertTrue(smooth.favoursLowRank(128) && !waves.favoursLowRank(128));
  }

  private static Discretization discretize(String... lines) {
    return Discretization.of(Studies.variant(lines).operator());
  }

  private static Discretization refined(Discretization d) {
    return d.with(
        d.mesh()
            .refined(List.of(new Cell(0, 10, 6), new Cell(0, 0, 0), new Cell(0, 15, 3)))
            .refined(List.of(new Cell(1, 21, 12))));
  }

  private static List<Cell> cells(Discretization d) {
    return d.mesh().leavesIn(DomainPartition.of(d.mesh(), 0).regions().get(0));
  }

  private static SubtreeBuild.BuiltSubtree build(Discretization d, double tolerance) {
    RankModel ranks = tolerance == 0 ? null : new RankModel(tolerance, 0, CROSSOVER);
    Merger merger = new Merger(d.kind(), d.isSymmetric(), ranks);
    return new SubtreeBuild(MeshLeaves.of(d, 0), merger, Retention.ALL, () -> {}).build(cells(d));
  }

  /** The values on every leaf's edges, for a smooth load and a rough one on most leaves. */
  private static Matrix solve(Discretization d, Subtree subtree) {
    BitSet all = new BitSet();
    all.set(0, subtree.leaves().size());
    List<double[]> values = new ArrayList<>();
    MeshLeaves leaves = MeshLeaves.of(d, 0);
    LeafSolves<Matrix> solves =
        new LeafSolves<>() {
          @Override
          public BitSet loaded() {
            return all.get(0, 3 * all.length() / 4);
          }

          @Override
          public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
            int rows = leaves.faces(subtree.leaves().get(index)).size() * d.order();
            return Matrix.of(rows, 2, (i, j) -> j == 0 ? 1 : 20 * Math.sin(i * i + index));
          }

          @Override
          public BitSet wanted() {
            return all;
          }

          @Override
          public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
            values.add(incoming.widened(true).data());
          }

          @Override
          public Matrix result() {
            return Matrix.column(values.stream().flatMapToDouble(Arrays::stream).toArray());
          }
        };
    SubtreePasses passes = new SubtreePasses(leaves, subtree, solves, () -> {});
    passes.down(Matrix.zeros(0, 2, false), passes.up().inside());
    return solves.result();
  }

  private static double difference(Matrix exact, Matrix other) {
    return exact.minus(other).maxAbs() / exact.maxAbs();
  }
}
