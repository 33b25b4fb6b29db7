package hps.internal.runtime.tree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.Retention;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.spark.SparkJobs;
import hps.internal.runtime.spark.SparkSettings;
import hps.internal.runtime.store.Manifest;
import hps.internal.runtime.store.OperatorFolder;
import hps.internal.runtime.store.OperatorFolder.BegunBuild;
import hps.internal.runtime.store.Store;
import hps.internal.runtime.store.StoredTree;
import hps.internal.runtime.tree.MergeTree.Reach;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tree, the tiles and the store serve a discretization of which they know nothing. */
class IntervalChainTest {
  private static JavaSparkContext spark;

  @TempDir private Path store;

  @BeforeAll
  static void start() {
    TestSpark.stopShared();
    spark =
        new JavaSparkContext(
            SparkSettings.ofOwnApplication(
                new SparkConf()
                    .setMaster("local[2]")
                    .set(
                        "spark.kryo.registrator", IntervalChain.ChainRegistrator.class.getName())));
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  private static void assertSolves(IntervalChain chain, MergeTree tree) {
    try (tree) {
      List<Double> errors =
          tree.solve(
                  SparkJobs.indices(spark, chain.subtrees()),
                  (leaves, index) -> chain.solves(leaves),
                  1,
                  Reach.ALL)
              .results()
              .collect();
      assertEquals(chain.subtrees(), errors.size());
      assertEquals(0, Collections.max(errors), 1e-11);
    }
  }

  @ParameterizedTest
  @CsvSource({"DTN, 0, 0", "DTN, 2, 2", "ITI, 0, 2", "ITI, 2, 0"})
  void givesTheClosedFormWhenCachedStoredAndRepaired(
      MapKind kind, int tiledDepth, int largestDropped) throws IOException {
    IntervalChain chain = new IntervalChain(37, 8, kind);
    BuildPlan plan = new BuildPlan(3, tiledDepth, new Retention(true, largestDropped), 3, 1 << 20);
    TreeLayout layout = new TreeLayout(new Shared<>(spark, chain), plan);
    assertSolves(chain, CachedBuild.tree(spark, layout, null));

    OperatorFolder folder = Store.open(store.toString(), List.of(Map.of("chain", "37"))).get(0);
    BegunBuild build =
        folder.begin(
            new Manifest(
                kind,
                new ObjectMapper().createObjectNode(),
                plan,
                LevelFronts.tilings(LevelFronts.plan(spark, layout)),
                List.of()));
    assertSolves(chain, new StoredTree(spark, layout.shared(), build).open(true));
    build.pieces().markComplete();

    String piece = tiledDepth > 0 ? "step-1-0-0.bin" : "merge-1-1.bin";
    Files.delete(store.resolve("operator-0/" + kind.word() + "/" + piece));
    StoredTree reopened = new StoredTree(spark, layout.shared(), folder.find(kind));
    assertSolves(chain, reopened.open(false));
    assertTrue(reopened.warnings().toString().contains(piece + " is missing"));
  }
}
