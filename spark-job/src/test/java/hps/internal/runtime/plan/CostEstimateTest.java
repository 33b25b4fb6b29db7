package hps.internal.runtime.plan;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.input.reader.StudyReader;
import hps.internal.runtime.cost.RunCost;
import hps.internal.runtime.output.RunSummary;
import hps.internal.runtime.spark.Cluster;
import hps.problem.Problem;
import hps.testing.Runs;
import hps.testing.TestSpark;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostEstimateTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [7, 5] | {helmholtz: {wavenumber: 9}}     | absorbing      | {}                           | 0
          [3, 2] | {helmholtz: {wavenumber: 3 + x}} | {dirichlet: 1} | {task_memory: 1k}            | 3
          [3, 2] | {c11: 2 + x, c22: 1, c: 1}       | {neumann: 1}   | {maps: iti, task_memory: 1k} | 3
          """)
  void storageAndShufflesLieWithinAQuarterOfARun(
      String leaves, String equation, String boundary, String solver, int tiled)
      throws TimeoutException {
    String text =
        """
        domain: {x: [0, 1], y: [0, 1]}
        mesh: {leaves: %s, order: 14}
        equation: %s
        load: 1
        boundary: {all: %s}
        solver: %s
        """
            .formatted(leaves, equation, boundary, solver);
    Problem problem = Problem.parse(text);
    JavaSparkContext spark = TestSpark.context();
    RunCost predicted =
        CostEstimate.of(StudyReader.studyOf(problem), Cluster.of(spark)).largest().cost();
    AtomicLong shuffled = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            shuffled.addAndGet(task.taskMetrics().shuffleReadMetrics().totalBytesRead());
          }
        };
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().addSparkListener(listener);
    try {
      RunSummary run = Runs.solve(spark, problem, null, false).summary();
      spark.sc().listenerBus().waitUntilEmpty();
      assertAll(
          () -> assertEquals(tiled, run.tiledMerges()),
          () -> assertEquals(run.tiledMerges(), predicted.build().plan().tiledMerges()),
          () ->
              assertEquals(
                  1, predicted.build().operatorBytes() / (double) run.operatorBytes(), 0.25),
          () -> assertEquals(1, predicted.shuffleBytes() / shuffled.doubleValue(), 0.25));
    } finally {
      spark.sc().removeSparkListener(listener);
    }
  }
}
