package hps.internal.runtime.tree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.api.Hps;
import hps.api.Solver;
import hps.api.Values;
import hps.internal.elimination.subtree.SubtreeBuild;
import hps.internal.elimination.subtree.SubtreePasses;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.spark.SparkJobs;
import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.ExecutorKiller;
import hps.testing.Launcher;
import hps.testing.Stores;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tiles, lost executors and a lost driver, on executors that are processes of their own. */
@Timeout(600)
@Tag("slow")
class ClusterIT {
  /** Without the estimate there is no refinement, which would hide a faulty operator. */
  private static final Problem REAL = Waves.problem(10, 8).toBuilder().estimate(false).build();

  private static final Problem COMPLEX = REAL.toBuilder().maps("iti").build();

  /** Few leaves, since a loss repeats the stages of every step. */
  private static final Problem SMALL = Waves.problem(2, 16).toBuilder().estimate(false).build();

  private static JavaSparkContext spark;
  private static Values onOnePartition;

  @TempDir private Path folder;

  @BeforeAll
  static void start() {
    JavaSparkContext local = TestSpark.context();
    local.sc().conf().set("spark.hps.subtrees", "1");
    try (Solver solver = Hps.on(local).build(REAL)) {
      onOnePartition = Waves.answer(solver);
    }
    spark = TestSpark.localCluster(2, 1536);
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  private static Values answer(Problem problem) {
    try (Solver solver = Hps.on(spark).build(problem)) {
      return Waves.answer(solver);
    }
  }

  private static void assertUnchanged(Values values, double tolerance) {
    assertEquals(0, Waves.distance(onOnePartition, values), tolerance);
  }

  @Test
  void executorsGiveTheAnswerOfOnePartition() {
    assertTrue(Waves.error(onOnePartition) < 1e-8);
    assertUnchanged(answer(REAL), 1e-12);
  }

  @Test
  void fourTiledLevelsAgreeWithWholeMerges() {
    assertUnchanged(answer(Waves.tiled(REAL, 4)), 1e-10);
  }

  @Test
  void fourTiledLevelsOfImpedanceMapsAgreeWithWholeMergesAndAreCounted() {
    Problem tiled = Waves.tiled(COMPLEX, 4);
    RunSummary run = Stores.solve(spark, tiled, folder);
    assertEquals(15, run.tiledMerges());
    try (Solver solver = Hps.on(spark).build(tiled, folder.toString())) {
      assertEquals(0, Waves.distance(answer(COMPLEX), Waves.answer(solver)), 1e-10);
    }
  }

  /** Zero, which ends the first executor that evaluates it within a method. */
  private static Field fatalIn(Class<?> type, String method, File once) {
    String name = type.getName();
    return (x, y) -> {
      // This corner is in the last subtree, so that finished ones are lost.
      if (x > 0.9
          && y > 0.9
          && TaskContext.get() != null
          && isWithin(name, method)
          && once.mkdir()) {
        Runtime.getRuntime().halt(137);
      }
      return 0;
    };
  }

  private static boolean isWithin(String type, String method) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getClassName().equals(type) && frame.getMethodName().equals(method)));
  }

  @Test
  void executorsLostAmongTheLeavesAndInTheDownwardPassChangeNothing() {
    File inBuild = folder.resolve("build").toFile();
    File inPass = folder.resolve("pass").toFile();
    Problem problem =
        Waves.tiled(SMALL, 2).toBuilder()
            .define("building", fatalIn(SubtreeBuild.class, "build", inBuild))
            .define("descending", fatalIn(SubtreePasses.class, "down", inPass))
            .define("b", "3*x*y + building")
            .load("b*u + descending")
            .build();
    assertEquals(0, Waves.distance(answer(SMALL), answer(problem)), 1e-12);
    assertTrue(inBuild.exists() && inPass.exists());
  }

  @Test
  void anExecutorKilledInATiledMergeChangesNothing() {
    long pid = SparkJobs.indices(spark, 1).map(k -> ProcessHandle.current().pid()).first();
    try (ExecutorKiller killer = ExecutorKiller.at(spark, "depth 0, step 1", () -> pid);
        Solver solver = Hps.on(spark).build(Waves.tiled(SMALL, 2))) {
      assertFalse(killer.victim().isAlive());
      assertEquals(0, Waves.distance(answer(SMALL), Waves.answer(solver)), 1e-12);
    }
  }

  /**
   * This store's tiled merges must be built again, on a grid of two rows that two cores would not
   * choose.
   */
  @Test
  void anExecutorKilledOnAGridOfSeveralRowsChangesNothing() throws IOException {
    Path stores = Path.of("src/test/resources/stores");
    FileUtils.copyDirectory(stores.resolve("grid").toFile(), folder.toFile());

    long pid = SparkJobs.indices(spark, 1).map(k -> ProcessHandle.current().pid()).first();
    try (ExecutorKiller killer = ExecutorKiller.at(spark, "depth 0, step 2", () -> pid)) {
      RunSummary run = Stores.solve(spark, Problem.read(stores.resolve("grid.yaml")), folder);
      assertFalse(killer.victim().isAlive());
      assertEquals(0, run.error(), 1e-7);
    }
  }

  @Test
  void aKilledDriversPiecesAreKeptAndServeAnotherNumberOfCores() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("waves.yaml"), Waves.text(16, 8) + "output: {points: [[0.5, 0.5]]}\n");
    Path store = folder.resolve("store");
    killHalfWay(file, store);
    assertFalse(Files.exists(store.resolve("operator-0/dtn/merge-0-0.bin")));
    Map<Path, String> finished = Stores.stamps(store);
    finished.keySet().removeIf(path -> path.toString().contains("scratch"));
    assertTrue(finished.size() > 16);

    assertEquals(1, Stores.solve(spark, Problem.read(file), store).builds());
    assertTrue(Stores.stamps(store).entrySet().containsAll(finished.entrySet()));
    assertFalse(Files.exists(store.resolve("operator-0/dtn/scratch")));

    Launcher.Outcome solve =
        Launcher.hps(
            folder,
            "solve",
            "waves.yaml",
            "--store",
            "store",
            "--out",
            "out",
            "--master",
            "local[3]");
    assertEquals(0, solve.status(), solve.err());
    JsonNode report = new ObjectMapper().readTree(folder.resolve("out/report.json").toFile());
    assertEquals(0, report.get("builds").asInt(-1));
    assertTrue(report.get("error").asDouble(1) < 1e-9);
  }

  /** Kills {@code hps build} and its executor as soon as the merges have begun. */
  private void killHalfWay(Path problem, Path store) throws IOException, InterruptedException {
    Path log = folder.resolve("build.log");
    Process driver =
        new ProcessBuilder(
                Launcher.ROOT.resolve("hps").toString(),
                "build",
                problem.toString(),
                "--store=" + store,
                "--master=local-cluster[1,1,1024]",
                "--conf=spark.hps.subtrees=16",
                "--conf=spark.local.dir=" + folder.resolve("spark"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      while (!Files.exists(store.resolve("operator-0/dtn/merge-3-0.bin"))) {
        assertTrue(driver.isAlive(), Files.readString(log));
        Thread.sleep(5);
      }
    } finally {
      List<ProcessHandle> executors = driver.descendants().toList();
      driver.destroyForcibly();
      executors.forEach(ProcessHandle::destroyForcibly);
      driver.waitFor();
    }
  }
}
