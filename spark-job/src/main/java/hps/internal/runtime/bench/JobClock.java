package hps.internal.runtime.bench;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;

/** Adds up the time of the jobs whose description holds some words. */
final class JobClock extends SparkListener {
  private final String words;
  private final Map<Integer, Long> starts = new ConcurrentHashMap<>();
  private final AtomicLong millis = new AtomicLong();

  JobClock(String words) {
    this.words = words;
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    if (job.properties().getProperty("spark.job.description", "").contains(words)) {
      starts.put(job.jobId(), job.time());
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd job) {
    Long start = starts.remove(job.jobId());
    millis.addAndGet(start == null ? 0 : job.time() - start);
  }

  /** The seconds since the last call. */
  double take() {
    return (double) millis.getAndSet(0) / 1000;
  }
}
