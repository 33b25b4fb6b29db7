package hps.internal.runtime.tree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Hps;
import hps.api.Solver;
import hps.api.Values;
import hps.internal.discretization.leaf.DiscreteOperator;
import hps.internal.discretization.leaf.PartitionedLeaves;
import hps.internal.elimination.contract.MapKind;
import hps.internal.elimination.plan.BuildPlan;
import hps.internal.elimination.subtree.Retention;
import hps.internal.elimination.tile.Tiling;
import hps.internal.input.model.OperatorIdentity;
import hps.internal.input.model.Study;
import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.build.FactoredOperator;
import hps.internal.runtime.build.MeshJson;
import hps.internal.runtime.spark.Shared;
import hps.internal.runtime.store.Manifest;
import hps.internal.runtime.store.Store;
import hps.internal.runtime.store.StoredTree;
import hps.problem.Problem;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreeTest {
  private static final Problem PROBLEM = Waves.problem(10, 8).toBuilder().estimate(false).build();

  @TempDir private Path store;

  /** The store's manifest is the way to dictate tiles that no planner would choose. */
  @Test
  void anEliminationOfMoreStepsThanOneLineageOrOneJobTakesIsRight() {
    JavaSparkContext spark = TestSpark.context();
    Problem problem = PROBLEM.toBuilder().maps("iti").build();
    Shared<PartitionedLeaves> leaves = leaves(problem, 1);
    var build =
        Store.open(
                store.toString(),
                List.of(OperatorIdentity.fingerprint(leaves.get().discretization().operator())))
            .get(0)
            .begin(
                new Manifest(
                    MapKind.ITI,
                    MeshJson.write(leaves.get()),
                    new BuildPlan(1, 1, Retention.ALL, 2, 1 << 20),
                    List.of(new Tiling(33, 1, 1, 2)),
                    List.of()));
    try (MergeTree tree = new StoredTree(spark, leaves, build).open(false)) {
      assertEquals(33, ((TiledLevel) tree.levels().get(0)).factors().size());
    }
    try (Solver solver = Hps.on(spark).build(problem, store.toString())) {
      assertTrue(Waves.error(Waves.answer(solver)) < 1e-8);
    }
  }

  @Test
  void operatorsThatAreDroppedFromTheCacheAreBuiltAgainFromTheLineage() {
    JavaSparkContext spark = TestSpark.context();
    Set<Integer> others = new HashSet<>(spark.getPersistentRDDs().keySet());
    try (Solver solver = Hps.on(spark).build(Waves.tiled(Waves.problem(2, 16), 2))) {
      Values before = Waves.answer(solver);
      spark.getPersistentRDDs().values().stream()
          .filter(rdd -> !others.contains(rdd.id()))
          .forEach(rdd -> rdd.unpersist(true));
      assertTrue(Waves.distance(before, Waves.answer(solver)) < 1e-13);
    }
  }

  @Test
  void theStatisticsFromTheBuildAreThoseOfTheCachedOperators() {

    for (int tiledDepth = 0; tiledDepth < 2; tiledDepth++) {
      TreeLayout layout =
          new TreeLayout(
              leaves(PROBLEM, 3), new BuildPlan(3, tiledDepth, Retention.ALL, 2, 1 << 20));
      try (MergeTree tree = CachedBuild.tree(TestSpark.context(), layout, null)) {
        assertEquals(MergeTree.statistics(tree.subtrees(), tree.levels()), tree.statistics());
      }
    }
  }

  @Test
  void withJavaSerializationStagesHaveNamesAndNothingStaysCached() throws TimeoutException {
    TestSpark.context().stop();
    SparkConf plain =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("plain")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    try (JavaSparkContext spark = new JavaSparkContext(plain)) {
      Set<String> names = ConcurrentHashMap.newKeySet();
      spark
          .sc()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onStageSubmitted(SparkListenerStageSubmitted event) {
                  names.add(event.stageInfo().name());
                  names.add(
                      event.properties().getProperty("spark.job.description", "Unnamed.java"));
                }
              });
      Problem problem = Waves.tiled(Waves.problem(2, 16), 2);
      try (Solver built = Hps.on(spark).build(problem)) {
        built.save(store.toString());
        try (Solver opened = Hps.on(spark).build(problem, store.toString())) {
          assertTrue(Waves.error(opened.solve().valuesOnGrid(9, 9)) < 1e-8);
        }
      }
      assertEquals(Set.of(), spark.getPersistentRDDs().keySet());
      spark.sc().listenerBus().waitUntilEmpty();
      assertFalse(names.isEmpty());
      assertEquals(List.of(), names.stream().filter(name -> name.contains(".java")).toList());
    }
  }

  private static Shared<PartitionedLeaves> leaves(Problem problem, int depth) {
    Study study = StudyReader.studyOf(problem);
    DiscreteOperator d =
        FactoredOperator.discretize(study.variants().get(0).operator(), study.solver());
    return new Shared<>(TestSpark.context(), d.partitioned(depth));
  }
}
