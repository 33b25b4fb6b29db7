package hps.internal.runtime.serve;

import hps.testing.TestSpark;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Occupies both cores of the tests' Spark, so that other jobs wait until it is lifted. */
final class Blockade {
  private static final Semaphore ENTERED = new Semaphore(0);
  private static final Semaphore LIFTED = new Semaphore(0);

  private Blockade() {}

  interface Steps<T> {
    T take() throws Exception;
  }

  static <T> T during(Steps<T> steps) throws Exception {
    var job =
        TestSpark.context()
            .parallelize(List.of(0, 1), 2)
            .foreachAsync(
                task -> {
                  ENTERED.release();
                  LIFTED.acquire();
                });
    ENTERED.acquire(2);
    try {
      return steps.take();
    } finally {
      LIFTED.release(2);
      job.get();
    }
  }

  /** Until some other job waits behind it. */
  static void awaitJob() throws InterruptedException {
    Client.eventually(
        "a job waits", () -> TestSpark.context().statusTracker().getActiveJobIds().length > 1);
  }
}
