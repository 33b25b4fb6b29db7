package hps.internal.serve;

import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.Success$;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/** Runs one build as a job group, to follow it and to cancel it. */
final class BuildWatch extends SparkListener {
  record Stage(String label, int done, int tasks) {}

  private final JavaSparkContext spark;
  private final String group = "hps-build-" + UUID.randomUUID();
  private final NavigableMap<Integer, Stage> running = new TreeMap<>();
  private @Nullable Stage last;
  private volatile boolean cancelled;

  BuildWatch(JavaSparkContext spark) {
    this.spark = spark;
  }

  <T> T run(Supplier<T> build) {
    spark.sc().addSparkListener(this);
    spark.setJobGroup(group, "Building", false);
    try {
      return build.get();
    } finally {
      spark.clearJobGroup();
      spark.sc().removeSparkListener(this);
    }
  }

  void cancel() {
    cancelled = true;
    if (!spark.sc().isStopped()) {
      spark.cancelJobGroup(group);
    }
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** The oldest stage that is running, or between stages the last one. */
  synchronized @Nullable Stage stage() {
    return running.isEmpty() ? last : running.firstEntry().getValue();
  }

  /** Cancelling a group ends only the jobs that it has at that moment. */
  @Override
  public void onJobStart(SparkListenerJobStart event) {
    if (cancelled && isOwn(event.properties())) {
      cancel();
    }
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    if (isOwn(event.properties())) {
      String label = event.properties().getProperty("spark.job.description", "Building");
      running.put(event.stageInfo().stageId(), new Stage(label, 0, event.stageInfo().numTasks()));
    }
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.reason() instanceof Success$) {
      running.computeIfPresent(
          event.stageId(), (id, s) -> new Stage(s.label, Math.min(s.done + 1, s.tasks), s.tasks));
    }
  }

  @Override
  public synchronized void onStageCompleted(SparkListenerStageCompleted event) {
    Stage ended = running.remove(event.stageInfo().stageId());
    last = ended == null ? last : ended;
  }

  private boolean isOwn(@Nullable Properties job) {
    return job != null && group.equals(job.getProperty("spark.jobGroup.id"));
  }
}
