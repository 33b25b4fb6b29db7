package hps.internal.bridge;

import hps.error.BadInputException;
import hps.error.NoSolutionException;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.SparkJobInfo;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.jspecify.annotations.Nullable;

/** Work on a thread and in a job group of its own, so that its caller can watch and cancel it. */
public final class Call {
  private static final long CANCEL_EVERY_MILLIS = 10;

  private final JavaSparkContext spark;
  private final String group = "hps-" + UUID.randomUUID();
  private final FutureTask<Object> task;

  /** The thread inherits the caller's other local properties, such as a scheduler pool. */
  Call(JavaSparkContext spark, Callable<Object> work) {
    this.spark = spark;
    task =
        new FutureTask<>(
            () -> {
              spark.setJobGroup(group, "hps", false);
              return work.call();
            });
    start(task, group);
  }

  private static Thread start(Runnable work, String name) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /**
   * Waits until the work ends or the time is up.
   *
   * @return {@code running}, {@code done}, or a kind of failure, a colon and its message
   */
  public String await(long millis) throws InterruptedException {
    try {
      task.get(millis, TimeUnit.MILLISECONDS);
      return "done";
    } catch (TimeoutException e) {
      return "running";
    } catch (ExecutionException e) {
      return explain(e);
    }
  }

  private static String explain(Throwable thrown) {
    if (thrown instanceof BadInputException) {
      return "input:" + thrown.getMessage();
    } else if (thrown instanceof NoSolutionException) {
      return "solution:" + thrown.getMessage();
    } else if (thrown instanceof OutOfMemoryError) {
      return "memory:" + thrown.getMessage();
    }
    return thrown.getCause() == null ? "other:" + thrown : explain(thrown.getCause());
  }

  /** What the work returned, once it is done. */
  public Object result() throws InterruptedException, ExecutionException {
    return task.get();
  }

  /** The running stage as its finished tasks, all its tasks and its job's name, or null. */
  public @Nullable String stage() {
    JavaSparkStatusTracker tracker = spark.statusTracker();
    int[] active = tracker.getActiveStageIds();
    for (int id : tracker.getJobIdsForGroup(group)) {
      SparkJobInfo job = tracker.getJobInfo(id);
      int[] stages = job == null ? new int[0] : IntStream.of(job.stageIds()).sorted().toArray();
      for (int stage : stages) {
        if (IntStream.of(active).anyMatch(running -> running == stage)) {
          SparkStageInfo now = tracker.getStageInfo(stage);
          // Only a job's last stage bears its name.
          SparkStageInfo last = tracker.getStageInfo(stages[stages.length - 1]);
          if (now != null && last != null) {
            return now.numCompletedTasks() + " " + now.numTasks() + " " + last.name();
          }
        }
      }
    }
    return null;
  }

  /** Ends the work and frees what it made. What takes longer than this goes on unattended. */
  public void cancel(long millis) throws InterruptedException {
    FutureTask<Boolean> ending = new FutureTask<>(this::end);
    start(ending, group + "-cancel").join(millis);
  }

  /** Spark 3.5 cancels only the jobs that have started, so this asks until no more can follow. */
  private boolean end() throws Exception {
    do {
      spark.cancelJobGroup(group);
    } while (await(CANCEL_EVERY_MILLIS).equals("running"));
    if (task.get() instanceof AutoCloseable unwanted) {
      unwanted.close();
    }
    return true;
  }
}
