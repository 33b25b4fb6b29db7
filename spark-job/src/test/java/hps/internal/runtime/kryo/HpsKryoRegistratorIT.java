package hps.internal.runtime.kryo;

import hps.testing.TestSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class HpsKryoRegistratorIT {
  @Test
  void separateProcessesAgreeOnTheRegistrations() {
    try (JavaSparkContext cluster = TestSpark.localCluster(2, 1536)) {
      HpsKryoRegistratorTest.assertSortsRecords(cluster);
    }
  }
}
