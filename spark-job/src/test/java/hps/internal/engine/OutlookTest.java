package hps.internal.engine;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.format.LocalFiles;
import hps.internal.model.Study;
import hps.internal.plan.RunCost;
import hps.internal.reader.Document;
import hps.internal.reader.StudyReader;
import hps.testing.TestSpark;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlookTest {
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
    Study study =
        StudyReader.read(Document.parse(text, "p.yaml", null), new LocalFiles(), Map.of());
    JavaSparkContext spark = TestSpark.context();
    RunCost predicted =
        Outlook.of(study, Cluster.resources(spark, study.solver())).largest().cost();
    AtomicLong shuffled = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            shuffled.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
          }
        };
    spark.sc().listenerBus().waitUntilEmpty();
    spark.sc().addSparkListener(listener);
    try {
      RunSummary run = new StudyRunner(spark, false).run(Preflight.of(study), batch -> {});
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
