package hps.internal.runtime.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Hps;
import hps.api.Solver;
import hps.error.BadInputException;
import hps.problem.Problem;
import hps.testing.TestSpark;
import hps.testing.Waves;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a session with settings that clusters have. */
class ClusterSettingsTest {
  private static JavaSparkContext spark;

  @TempDir private Path folder;

  @BeforeAll
  static void start() {
    TestSpark.stopShared();
    spark =
        new JavaSparkContext(
            Hps.sparkConf()
                .setMaster("local[2]")
                .set("spark.default.parallelism", "200")
                .set("spark.driver.maxResultSize", "256k"));
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @Test
  void theDefaultParallelismIsNotTakenForCores() {
    assertEquals(2, Cluster.of(spark).cores());
    assertEquals(2, Cluster.described(spark.getConf()).cores());
  }

  @Test
  void theUsersOwnJobsMayShipAnyClass() throws IOException {
    Path file = Files.writeString(folder.resolve("table.csv"), "1,2.5\n3,4.5\n");
    SparkSession session = SparkSession.builder().sparkContext(spark.sc()).getOrCreate();
    assertEquals(
        4.5,
        session
            .read()
            .option("inferSchema", true)
            .csv(file.toString())
            .collectAsList()
            .get(1)
            .getDouble(1));
  }

  @Test
  void valuesAndFilesMayExceedTheLimitOnAJobsResult() throws IOException {
    Problem problem = Problem.parse(Waves.text(4, 14) + "output: {grid: 150}");
    try (Solver solver = Hps.on(spark).build(problem)) {
      assertEquals(0, Waves.error(solver.solve().valuesOnGrid(200, 200)), 1e-9);
    }
    Hps.on(spark).solve(problem, folder.toString(), null, false);
    assertTrue(Files.size(folder.resolve("grid.npy")) > 8 * 150 * 150);
  }

  @Test
  void oneElementMayExceedItToo() {
    List<double[]> arrived = new ArrayList<>();
    JavaRDD<double[]> rows =
        SparkJobs.indices(spark, 5)
            .filter(k -> k != 1)
            .map(k -> new Random(k).doubles(k * 40_000L).toArray());
    DriverFetch.forEach(spark, rows, 1e9, "Fetching", arrived::add);
    assertEquals(4, arrived.size());
    assertArrayEquals(new Random(3).doubles(120_000).toArray(), arrived.get(2));
  }

  @Test
  void aZipDoesNotOpenThePartitionsThatItSkips() {
    LongAccumulator opened = spark.sc().longAccumulator();
    JavaRDD<Integer> operators =
        SparkJobs.indices(spark, 4)
            .mapPartitions(
                own -> {
                  opened.add(1);
                  return own;
                });
    assertEquals(
        List.of(4),
        SparkJobs.zip(operators, SparkJobs.indices(spark, 4).filter(k -> k == 2), Integer::sum)
            .collect());
    assertEquals(1, opened.sum());
  }

  /** The sum of something over the tasks of some work. */
  private static long overTasks(ToLongFunction<SparkListenerTaskEnd> measure, Runnable work)
      throws Exception {
    LongAdder sum = new LongAdder();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            sum.add(measure.applyAsLong(task));
          }
        };
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().addSparkListener(listener);
    work.run();
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().removeSparkListener(listener);
    return sum.sum();
  }

  @Test
  void aBuildFetchesEachMapOnce() throws Exception {
    Runnable build = () -> Hps.on(spark).build(Waves.problem(12, 6)).close();
    long written =
        overTasks(task -> task.taskMetrics().shuffleWriteMetrics().bytesWritten(), build);
    assertTrue(written > 0);
    assertEquals(
        written,
        overTasks(task -> task.taskMetrics().shuffleReadMetrics().totalBytesRead(), build));
  }

  @Test
  void aLargeGridIsScannedByTasks() throws Exception {
    Path file = folder.resolve("vp.f64");
    try (RandomAccessFile zeros = new RandomAccessFile(file.toFile(), "rw")) {
      zeros.setLength(8L << 24);
      zeros.writeLong(Long.reverseBytes(Double.doubleToLongBits(1500)));
      zeros.seek(7L << 24);
      zeros.writeLong(Long.reverseBytes(Double.doubleToLongBits(2000)));
    }
    String text =
        """
        grids: {vp: {file: '%s', shape: [4096, 4096], spacing: 1}}
        domain: {x: [0, 4000], y: [0, 4000]}
        mesh: {leaves: 2}
        equation: {helmholtz: {velocity: vp, frequency: 1}}
        boundary: {all: absorbing}
        """
            .formatted(file);
    assertEquals(
        4,
        overTasks(
            task -> 1,
            () -> {
              String message =
                  assertThrows(BadInputException.class, () -> Problem.parse(text)).getMessage();
              assertTrue(
                  message.contains("sample [0, 1]")
                      && message.contains(((1 << 24) - 2) + " samples"),
                  message);
            }));
  }
}
