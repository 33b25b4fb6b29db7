package hps.internal.runtime.spark;

import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The executors that have joined an application: one at least.
 *
 * @param slots how many tasks they run at once
 */
record RegisteredExecutors(int count, int slots) {
  private static final String PATIENCE = "spark.scheduler.maxRegisteredResourcesWaitingTime";

  /** If no number was asked for, all have joined when none has for this long. */
  private static final Duration QUIET = Duration.ofSeconds(2);

  private static final Duration POLL = Duration.ofMillis(50);

  private static final Set<SparkContext> AWAITED = Collections.newSetFromMap(new WeakHashMap<>());

  /**
   * Executors join over some seconds, so the first call for an application waits for as many as
   * were asked for, or for all.
   */
  static synchronized RegisteredExecutors await(JavaSparkContext spark, int asked) {
    RegisteredExecutors now = of(spark);
    if (now.count == 0) {
      // A task also makes dynamic allocation ask for one.
      SparkJobs.named(spark, "Waiting for executors", () -> SparkJobs.indices(spark, 1).count());
    }
    if (AWAITED.add(spark.sc())) {
      long changed = System.currentTimeMillis();
      long deadline =
          (now.count == 0 ? changed : spark.startTime())
              + spark.getConf().getTimeAsMs(PATIENCE, "30s");
      for (long time = changed;
          time < deadline && (asked > 0 ? now.count < asked : time < changed + QUIET.toMillis());
          time = System.currentTimeMillis()) {
        LockSupport.parkNanos(POLL.toNanos());
        RegisteredExecutors later = of(spark);
        changed = later.equals(now) ? changed : time;
        now = later;
      }
    }
    now = of(spark);
    return new RegisteredExecutors(Math.max(1, now.count), now.slots);
  }

  /** No public call of Spark tells the cores, and spark.default.parallelism may be anything. */
  private static RegisteredExecutors of(JavaSparkContext spark) {
    SparkContext sc = spark.sc();
    return new RegisteredExecutors(
        Math.max(0, sc.statusTracker().getExecutorInfos().length - 1),
        sc.maxNumConcurrentTasks(sc.resourceProfileManager().defaultResourceProfile()));
  }
}
