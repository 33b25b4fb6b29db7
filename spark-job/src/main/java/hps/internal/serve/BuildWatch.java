package hps.internal.serve;

import hps.internal.spark.RunningStages;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** Runs one build as a job group, to follow it and to cancel it. */
final class BuildWatch extends RunningStages {

  private final JavaSparkContext spark;
  private final String group;

  private volatile boolean cancelled;

  BuildWatch(JavaSparkContext spark) {
    this(spark, "hps-build-" + UUID.randomUUID());
  }

  private BuildWatch(JavaSparkContext spark, String group) {
    super(job -> group.equals(job.getProperty("spark.jobGroup.id")));
    this.spark = spark;
    this.group = group;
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

  /** Cancelling a group ends only the jobs that it has at that moment. */
  @Override
  public void onJobStart(SparkListenerJobStart event) {
    if (cancelled && follows(event.properties())) {
      cancel();
    }
  }
}
