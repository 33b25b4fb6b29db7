package hps.internal.runtime.spark;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;

/** Notes the executors that leave while it is open, but for those that Spark itself lets go. */
public final class LostExecutors extends SparkListener implements AutoCloseable {
  private static final String RELEASED = "killed by driver";

  private final JavaSparkContext spark;
  private final Queue<String> lost = new ConcurrentLinkedQueue<>();

  private LostExecutors(JavaSparkContext spark) {
    this.spark = spark;
  }

  public static LostExecutors of(JavaSparkContext spark) {
    LostExecutors listener = new LostExecutors(spark);
    spark.sc().addSparkListener(listener);
    return listener;
  }

  @Override
  public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    if (!event.reason().contains(RELEASED)) {
      lost.add(
          "executor "
              + event.executorId()
              + ": "
              + event.reason().lines().findFirst().orElse("").strip());
    }
  }

  public List<String> warnings() {
    String count = lost.size() == 1 ? "an executor was" : lost.size() + " executors were";
    return lost.isEmpty()
        ? List.of()
        : List.of(count + " lost, and the work that was lost was done again (" + lost.peek() + ")");
  }

  @Override
  public void close() {
    if (!spark.sc().isStopped()) {
      spark.sc().removeSparkListener(this);
    }
  }
}
