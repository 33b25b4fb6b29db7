package hps.internal.runtime.spark;

import java.util.UUID;
import java.util.concurrent.Callable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** Runs some work as a job group, to follow it and to cancel it. */
public final class JobGroup extends RunningStages {

  private final JavaSparkContext spark;
  private final String group;

  private volatile boolean cancelled;

  public JobGroup(JavaSparkContext spark) {
    this(spark, "hps-" + UUID.randomUUID());
  }

  private JobGroup(JavaSparkContext spark, String group) {
    super(job -> group.equals(job.getProperty("spark.jobGroup.id")));
    this.spark = spark;
    this.group = group;
  }

  public <T> T run(Callable<T> work) throws Exception {
    spark.sc().addSparkListener(this);
    spark.setJobGroup(group, "Working", false);
    try {
      return work.call();
    } finally {
      spark.clearJobGroup();
      spark.sc().removeSparkListener(this);
    }
  }

  public void cancel() {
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
