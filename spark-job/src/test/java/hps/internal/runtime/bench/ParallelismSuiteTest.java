package hps.internal.runtime.bench;

import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.testing.TestSpark;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParallelismSuiteTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void theClockFindsTheJobsOfTheTopMergeWholeOrTiled(int tiledDepth) {
    ParallelismSuite.Times times = ParallelismSuite.topMerge(TestSpark.context(), 4, tiledDepth);
    assertTrue(times.merge() > 0 && times.merge() < times.build(), times.toString());
  }
}
