package hps.internal.runtime.spark;

import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.spark.Success$;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/** Follows how far the stages of some jobs have come. */
public class RunningStages extends SparkListener {
  /** A stage, under the description of its job. */
  public record Stage(String label, int done, int tasks) {}

  private final Predicate<Properties> followed;
  private final NavigableMap<Integer, Stage> running = new TreeMap<>();
  private @Nullable Stage ended;

  /** For the jobs whose properties pass a test. */
  public RunningStages(Predicate<Properties> followed) {
    this.followed = followed;
  }

  public synchronized @Nullable Stage oldestRunning() {
    return running.isEmpty() ? null : running.firstEntry().getValue();
  }

  /** Between stages, the one that ended last. */
  public synchronized @Nullable Stage latest() {
    return running.isEmpty() ? ended : oldestRunning();
  }

  protected boolean follows(@Nullable Properties job) {
    return followed.test(job == null ? new Properties() : job);
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    Properties job = event.properties();
    if (follows(job)) {
      String label = job == null ? "Working" : job.getProperty("spark.job.description", "Working");
      running.put(
          event.stageInfo().stageId(),
          new Stage(label, 0, Math.max(1, event.stageInfo().numTasks())));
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
    Stage stage = running.remove(event.stageInfo().stageId());
    ended = stage == null ? ended : stage;
  }
}
