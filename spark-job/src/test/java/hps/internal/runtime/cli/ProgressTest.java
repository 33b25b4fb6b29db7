package hps.internal.runtime.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.testing.TestSpark;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgressTest {
  private static final Semaphore LAST_TASK = new Semaphore(0);

  @ParameterizedTest
  @CsvSource({"true, [===============     ] 3/4  Merging", "false, Merging: 3/4 tasks"})
  void aRunningStageShowsItsJobAndFinishedTasks(boolean terminal, String line) throws Exception {
    JavaSparkContext spark = TestSpark.context();
    StringWriter shown = new StringWriter();
    Progress progress = new Progress(new PrintWriter(shown), terminal);
    try (progress) {
      progress.follow(spark);
      spark.setJobDescription("Merging");
      JavaFutureAction<Void> job =
          spark.parallelize(List.of(0, 0, 0, 1), 4).foreachAsync(n -> LAST_TASK.acquire(n));
      for (int tries = 0; tries < 1000 && !shown.toString().contains(line); tries++) {
        Thread.sleep(20);
        progress.show();
      }
      LAST_TASK.release();
      job.get();
    } finally {
      spark.setJobDescription(null);
      spark.sc().removeSparkListener(progress);
    }
    assertTrue(shown.toString().contains(line), shown.toString());
    assertTrue(shown.toString().endsWith(terminal ? "\r\033[K" : System.lineSeparator()));
  }
}
