package hps.internal.runtime.tree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.model.SolverOptions;
import hps.internal.runtime.spark.Cluster;
import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.ExecutorKiller;
import hps.testing.Runs;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What four executors build, seen from a coefficient that notes where it is evaluated. */
@Timeout(600)
@Tag("slow")
class FourExecutorsIT {

  private static JavaSparkContext spark;

  @TempDir private Path folder;

  private record Visit(int subtree, long task, long process) {}

  @BeforeAll
  static void start() {
    spark = TestSpark.localCluster(4, 600);
    spark.sc().conf().set("spark.default.parallelism", "200");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  /** Zero, which leaves a folder for each task that evaluates it. */
  private static Field witness(File folder) {
    return (x, y) -> {
      TaskContext task = TaskContext.get();
      if (task != null) {
        new File(
                folder,
                task.partitionId()
                    + " "
                    + task.taskAttemptId()
                    + " "
                    + ProcessHandle.current().pid())
            .mkdirs();
      }
      return 0;
    };
  }

  private static List<Visit> visits(File folder) {
    return Stream.of(folder.list())
        .map(name -> name.split(" ", -1))
        .map(
            own ->
                new Visit(Integer.parseInt(own[0]), Long.parseLong(own[1]), Long.parseLong(own[2])))
        .sorted(Comparator.comparingLong(Visit::task))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExecutorKilledInTheTopMergesCostsNoSurvivingSubtree(boolean tiled) throws IOException {
    File seen = folder.resolve("seen").toFile();
    spark.sc().conf().set("spark.hps.subtrees", "16");
    Problem problem =
        Problem.parse(
                Waves.text(8, 10)
                        .replace("c: b - k^2", "c: b - k^2 + seen")
                        .replace("{k: 7,", "{seen: 0, k: 7,")
                    + "output: {points: [[0.5, 0.25]]}")
            .toBuilder()
            .define("seen", witness(seen))
            .estimate(false)
            .build();
    String job = tiled ? "depth 0, step 1" : "at depth 1";
    Runs.Results results;
    long victim;
    try (ExecutorKiller killer = ExecutorKiller.at(spark, job, () -> visits(seen).get(0).process)) {
      results = Runs.solve(spark, tiled ? Waves.tiled(problem, 4) : problem, null, false);
      victim = killer.victim().pid();
    } finally {
      spark.sc().conf().remove("spark.hps.subtrees");
    }
    assertEquals(Math.sin(3.5), results.points().get(0)[3], 1e-9);
    assertEquals(tiled, results.summary().tiledMerges() > 0);
    Map<Integer, List<Visit>> bySubtree =
        visits(seen).stream().collect(Collectors.groupingBy(Visit::subtree));
    assertEquals(16, bySubtree.size());
    bySubtree
        .values()
        .forEach(
            builds ->
                assertEquals(
                    builds.get(0).process == victim, builds.size() > 1, builds.toString()));
    long lost = bySubtree.values().stream().filter(builds -> builds.size() > 1).count();
    String warnings = results.summary().warnings().toString();
    assertTrue(lost > 0 && lost < 16 && warnings.contains(lost + " of 16 subtrees"), warnings);
    assertTrue(warnings.contains("an executor was lost"), warnings);
  }

  @Test
  void theExecutorsOwnCoresAreCounted() throws InterruptedException {
    awaitReplacements();
    assertEquals(4, Cluster.of(spark).resources(SolverOptions.DEFAULT).slots());
  }

  private static void awaitReplacements() throws InterruptedException {
    while (Cluster.of(spark).executors() < 4) {
      Thread.sleep(50);
    }
  }

  /** Zero, which holds each build until four processes are building at once. */
  private static Field meeting(File folder) {
    return (x, y) -> {
      if (TaskContext.get() != null) {
        new File(folder, String.valueOf(ProcessHandle.current().pid())).mkdirs();
        while (folder.list().length < 4) {
          LockSupport.parkNanos(10_000_000);
        }
      }
      return 0;
    };
  }

  @Test
  void aSweepKeepsEveryExecutorBusyWithAnOperatorOfItsOwn() throws InterruptedException {
    awaitReplacements();
    // One operator is too small to be shared out.
    Problem sweep =
        Problem.parse(
                Waves.text(2, 12).replace("b: 3*x*y", "met: 0, b: 3*x*y + met")
                    + "sweep: {k: [1, 2, 3, 5, 6, 7.5]}\noutput: {points: [[0.5, 0.25]]}")
            .toBuilder()
            .define("met", meeting(folder.toFile()))
            .build();
    assertArrayEquals(
        DoubleStream.of(1, 2, 3, 5, 6, 7.5).map(k -> Math.sin(k / 2)).toArray(),
        Runs.solve(spark, sweep, null, false).points().stream()
            .mapToDouble(row -> row[3])
            .toArray(),
        1e-7);
  }
}
