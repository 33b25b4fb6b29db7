package hps.internal.runtime.build;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.leaf.MeshLeaves;
import hps.internal.discretization.leaf.PlaneFeature;
import hps.internal.elimination.contract.LeafId;
import hps.internal.elimination.contract.LeafOperators;
import hps.internal.elimination.contract.LeafSet;
import hps.internal.elimination.contract.LeafSolves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.Retention;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Matrix;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.store.Store;
import hps.internal.runtime.store.StoredTree;
import hps.internal.runtime.tree.CachedBuild;
import hps.internal.runtime.tree.MergeTree;
import hps.internal.runtime.tree.MergeTree.Reach;
import hps.internal.runtime.tree.TreeLayout;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The dot-product test, for the levels above the subtrees: g . solve(h) = solveTransposed(g) . h.
 */
class TransposedSolveTest {
  private static final Path STORES = Path.of("src/test/resources/stores");

  @TempDir private Path copy;

  /** Random weights times the leaves' incoming data, for random h. */
  private static final class RandomSolves implements LeafSolves<Matrix> {
    private final int[] rows;
    private final long ofLoad;
    private final long ofWeights;
    private Matrix sum = Matrix.zeros(2, 2, true);

    RandomSolves(LeafSet set, List<LeafId> leaves, long ofLoad, long ofWeights) {
      rows =
          leaves.stream()
              .mapToInt(leaf -> set.faces(leaf).size() * set.maps().faceSize())
              .toArray();
      this.ofLoad = ofLoad;
      this.ofWeights = ofWeights;
    }

    private Matrix random(int index, long seed) {
      var random = new SplittableRandom(1000 * seed + index);
      return new Matrix(rows[index], 2, true, random.doubles(4L * rows[index], -1, 1).toArray());
    }

    @Override
    public BitSet loaded() {
      BitSet all = new BitSet();
      all.set(0, rows.length);
      return all;
    }

    @Override
    public Matrix outgoing(int index, Supplier<LeafOperators> operators) {
      return random(index, ofLoad);
    }

    @Override
    public BitSet wanted() {
      return loaded();
    }

    @Override
    public void solve(int index, Supplier<LeafOperators> operators, Matrix incoming) {
      sum = sum.plus(random(index, ofWeights).transposeTimes(incoming));
    }

    @Override
    public Matrix result() {
      return sum;
    }
  }

  private static Matrix product(MergeTree tree, boolean transposed, Reach reach) {
    TreeLayout layout = tree.layout();
    int load = transposed ? 1 : 0;
    var passes =
        tree.solve(
            SparkJobs.indices(tree.spark(), layout.subtrees()),
            (leaves, k) ->
                new RandomSolves(layout.leaves(), leaves, 2L * k + load, 2L * k + 1 - load),
            2,
            reach,
            transposed);
    Matrix sum = passes.results().reduce(Matrix::plus);
    passes.scratch().forEach(SparkJobs::forget);
    return sum;
  }

  /** The loads lie in the first subtree and the weights in the last, so that merges are skipped. */
  private static void assertTransposes(MergeTree tree) {
    try (tree) {
      BitSet first = BitSet.valueOf(new long[] {1});
      BitSet last = BitSet.valueOf(new long[] {1L << (tree.layout().subtrees() - 1)});
      Matrix forward = product(tree, false, new Reach(first, last));
      Matrix backward = product(tree, true, new Reach(last, first));
      assertTrue(forward.maxAbs() > 1e-3);
      assertEquals(0, forward.minus(backward.transposed()).maxAbs(), 1e-10 * forward.maxAbs());
    }
  }

  private static Discretization discretize(String name) {
    Study study = StudyReader.studyOf(Problem.read(STORES.resolve(name + ".yaml")));
    return FactoredOperator.discretize(study.variants().get(0).operator(), study.solver())
        .inPlane(PlaneFeature.DOMAIN_MAP);
  }

  @Test
  void wholeMergesAreTransposed() {
    JavaSparkContext spark = TestSpark.context();
    var leaves = new Shared<>(spark, MeshLeaves.of(discretize("grid"), 2));
    assertTransposes(
        CachedBuild.tree(
            spark, new TreeLayout(leaves, new BuildPlan(2, 0, Retention.ALL, 2, 1 << 20)), null));
  }

  /** One has factors, on grids of one row and of two; the other has the inverse's strips. */
  @ParameterizedTest
  @ValueSource(strings = {"grid", "strips"})
  void tiledMergesAreTransposed(String name) throws IOException {
    JavaSparkContext spark = TestSpark.context();
    FileUtils.copyDirectory(STORES.resolve(name).toFile(), copy.toFile());
    Discretization d = discretize(name);
    var build =
        Store.open(copy.toString(), List.of(OperatorIdentity.fingerprint(d.operator())))
            .get(0)
            .find(MapKind.ITI);
    var leaves = new Shared<>(spark, MeshJson.read(build.manifest(), d));
    assertTransposes(new StoredTree(spark, leaves, build).open(true));
  }
}
