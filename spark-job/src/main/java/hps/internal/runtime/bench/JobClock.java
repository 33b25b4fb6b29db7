package hps.internal.runtime.bench;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;

/**
 * Times the jobs whose description holds some words, from the start of the first to the end of the
 * last, so that what the driver does between them counts too.
 */
final class JobClock extends SparkListener {
  private final String words;
  private final Set<Integer> jobs = ConcurrentHashMap.newKeySet();
  private volatile long start;
  private volatile long end;

  JobClock(String words) {
    this.words = words;
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    if (job.properties().getProperty("spark.job.description", "").contains(words)) {
      if (jobs.isEmpty()) {
        start = job.time();
      }
      jobs.add(job.jobId());
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd job) {
    if (jobs.contains(job.jobId())) {
      end = job.time();
    }
  }

  double seconds() {
    return (double) (end - start) / 1000;
  }
}
