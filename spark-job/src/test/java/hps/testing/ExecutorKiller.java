package hps.testing;

import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.jspecify.annotations.Nullable;

/** Kills one executor of a local cluster when a job begins, unless it is closed before. */
public final class ExecutorKiller extends SparkListener implements AutoCloseable {
  private final JavaSparkContext spark;
  private final String job;
  private final LongSupplier pid;
  private volatile @Nullable ProcessHandle victim;

  private ExecutorKiller(JavaSparkContext spark, String job, LongSupplier pid) {
    this.spark = spark;
    this.job = job;
    this.pid = pid;
  }

  /**
   * Starts to watch.
   *
   * @param job a part of the job's description
   * @param pid is asked for the executor's process id when that job begins
   */
  public static ExecutorKiller at(JavaSparkContext spark, String job, LongSupplier pid) {
    ExecutorKiller killer = new ExecutorKiller(spark, job, pid);
    spark.sc().addSparkListener(killer);
    return killer;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    if (victim == null
        && event.properties().getProperty("spark.job.description", "").contains(job)) {
      long chosen = pid.getAsLong();
      victim =
          ProcessHandle.current()
              .descendants()
              .filter(own -> own.pid() == chosen)
              .findAny()
              .orElseThrow();
      victim.destroyForcibly();
    }
  }

  public ProcessHandle victim() {
    return Objects.requireNonNull(victim, "no executor was killed");
  }

  @Override
  public void close() {
    spark.sc().removeSparkListener(this);
  }
}
