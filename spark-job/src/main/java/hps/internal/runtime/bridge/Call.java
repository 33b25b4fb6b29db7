package hps.internal.runtime.bridge;

import hps.internal.runtime.spark.Failure;
import hps.internal.runtime.spark.JobGroup;
import hps.internal.runtime.spark.RunningStages.Stage;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Work on a thread and in a job group of its own, so that its caller can watch and cancel it. */
public final class Call {
  private final JobGroup jobs;
  private final FutureTask<Object> task;
  private final Queue<String> lines;

  /** The thread inherits the caller's other local properties, such as a scheduler pool. */
  Call(JavaSparkContext spark, Callable<Object> work) {
    this(spark, new ConcurrentLinkedQueue<>(), work);
  }

  /** For work that reports on itself by adding lines to a queue. */
  Call(JavaSparkContext spark, Queue<String> lines, Callable<Object> work) {
    this.lines = lines;
    jobs = new JobGroup(spark);
    task = new FutureTask<>(() -> jobs.run(work));
    start(task);
  }

  static Thread start(Runnable work) {
    Thread thread = new Thread(work, "hps-call");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /**
   * Waits until the work ends or the time is up.
   *
   * @return {@code running}, {@code done}, or a failure's reason, a colon and its message
   */
  public String await(long millis) throws InterruptedException {
    try {
      task.get(millis, TimeUnit.MILLISECONDS);
      return "done";
    } catch (TimeoutException e) {
      return "running";
    } catch (ExecutionException e) {
      Failure failure = Failure.of(e);
      return failure.reason() + ":" + failure.message();
    }
  }

  /** What the work returned, once it is done. */
  public Object result() throws InterruptedException, ExecutionException {
    return task.get();
  }

  /** The running stage as its finished tasks, all its tasks and its job's name, or null. */
  public @Nullable String stage() {
    Stage stage = jobs.oldestRunning();
    return stage == null ? null : stage.done() + " " + stage.tasks() + " " + stage.label();
  }

  /** The oldest line that the work has reported and that has not been read, or null. */
  public @Nullable String nextLine() {
    return lines.poll();
  }

  /** Ends the work and frees what it made. What takes longer than this goes on unattended. */
  public void cancel(long millis) throws InterruptedException {
    start(new FutureTask<>(this::end)).join(millis);
  }

  private boolean end() throws Exception {
    jobs.cancel();
    if (task.get() instanceof AutoCloseable unwanted) {
      unwanted.close();
    }
    return true;
  }
}
