package hps.internal.runtime.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.testing.TestSpark;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class SparkJobsTest {
  /** A cached RDD that fails whoever waits for its blocks to be freed. */
  @SuppressWarnings("serial")
  private static JavaRDD<Integer> unanswering(Exception failure) {
    JavaRDD<Integer> kept = SparkJobs.keep(SparkJobs.indices(TestSpark.context(), 2), "numbers");
    kept.count();
    return new JavaRDD<>(kept.rdd(), kept.classTag()) {
      @Override
      public JavaRDD<Integer> unpersist(boolean blocking) {
        return blocking ? ExceptionUtils.rethrow(failure) : super.unpersist(false);
      }
    };
  }

  private static boolean isCached(JavaRDD<?> rdd) {
    return TestSpark.context().getPersistentRDDs().containsKey(rdd.id());
  }

  @Test
  void aHostThatDoesNotAnswerDoesNotKeepAnRddFromBeingReleased() {
    JavaRDD<Integer> rdd = unanswering(new TimeoutException());
    assertTrue(isCached(rdd));
    SparkJobs.release(rdd);
    assertFalse(isCached(rdd));
  }

  @Test
  void anInterruptDuringAReleaseIsPassedOn() {
    JavaRDD<Integer> rdd = unanswering(new InterruptedException());
    assertThrows(InterruptedException.class, () -> SparkJobs.release(rdd));
    SparkJobs.forget(rdd);
  }

  @Test
  void aChainOfMulticastsMayBeLongerThanTheStackIsDeep() {
    JavaRDD<Integer> count = SparkJobs.indices(TestSpark.context(), 1);

    for (int stage = 0; stage < 40; stage++) {
      for (int k = 0; k < 50; k++) {
        count = count.map(n -> n + 1);
      }
      count =
          SparkJobs.multicast(
              count.mapToPair(n -> new Tuple2<>(0, n)), List.of(new int[] {0}), "Counting");
    }
    assertEquals(List.of(2000), count.collect());
  }
}
