package hps.internal.elimination.subtree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.hodlr.HodlrInverse;
import hps.internal.elimination.hodlr.RankModel;
import hps.internal.elimination.merge.CompressedMerge;
import hps.internal.elimination.merge.Merger;
import hps.internal.input.reader.Studies;
import hps.internal.numerics.dense.Matrix;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The dot-product test, for whole merges: g . solve(h) = solveTransposed(g) . h. */
class TransposedPassesTest {
  private static final String DRIFT = "{c11: sin(x*y) + 2, c22: 1, c1: 5*y, c: x*y + 3}";
  private static final String COMPLEX = "{c11: 1, c22: 1, c1: y, c: -60 - 9*i*x}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        DRIFT + "| DTN | 0",
        COMPLEX + "| DTN | 0",
        COMPLEX + "| ITI | 0",
        "{c11: 1, c22: 1, c: x*y} | DTN | 0",
        DRIFT + "| DTN | 1e-9",
        COMPLEX + "| DTN | 1e-9"
      })
  void theTransposedPassesAreTheTransposeOfThePasses(
      String equation, MapKind kind, double tolerance) {
    Discretization d =
        Discretization.of(
                Studies.variant("mesh: {leaves: [22, 13], order: 6}", "equation: " + equation)
                    .operator())
            .with(kind);
    MeshLeaves leaves = MeshLeaves.of(d, 0);
    // This crossover brings the hierarchical forms down to a small size.
    RankModel ranks = tolerance == 0 ? null : new RankModel(tolerance, 0, 0.1);
    Subtree subtree =
        new SubtreeBuild(leaves, new Merger(kind, d.isSymmetric(), ranks), Retention.ALL, () -> {})
            .build(leaves.inSubtree(0))
            .subtree();
    if (ranks != null) {
      CompressedMerge root = (CompressedMerge) ((TreeNode.MergeNode) subtree.root()).merge();
      assertInstanceOf(HodlrInverse.SplitInverse.class, root.coupling());
    }
    Matrix forward = product(leaves, subtree, 1, 2, false);
    Matrix backward = product(leaves, subtree, 2, 1, true);
    // The packing of compressed operators rounds the same numbers for both solves.
    assertEquals(0, forward.minus(backward.transposed()).maxAbs(), 1e-10 * forward.maxAbs());
  }

  /** Random weights times the leaves' incoming data, for random h. */
  private static Matrix product(
      LeafSet leaves, Subtree subtree, int ofLoad, int ofWeights, boolean transposed) {
    BitSet all = new BitSet();
    all.set(0, subtree.leaves().size());
    LeafSolves<Matrix> solves =
        new LeafSolves<>() {
          private Matrix sum = Matrix.zeros(3, 3, true);

          private Matrix random(int index, int seed) {
            int rows = leaves.faces(subtree.leaves().get(index)).size() * leaves.maps().faceSize();
            return new Matrix(
                rows,
                3,
                true,
                new SplittableRandom(3L * index + seed).doubles(6L * rows, -1, 1).toArray());
          }

          @Override
          public BitSet loaded() {
            return all;
          }

          @Override
          public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
            return random(index, ofLoad);
          }

          @Override
          public BitSet wanted() {
            return all;
          }

          @Override
          public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
            sum = sum.plus(random(index, ofWeights).transposeTimes(incoming));
          }

          @Override
          public Matrix result() {
            return sum;
          }
        };
    SubtreePasses passes = new SubtreePasses(leaves, subtree, solves, transposed, () -> {});
    passes.down(Matrix.zeros(0, 3, false), passes.up().inside());
    return solves.result();
  }
}
