package hps.internal.elimination.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficTest {
  /** Of two sibling maps one moves; of eight copies, those for strips on other executors. */
  @ParameterizedTest
  @CsvSource({"1, 0", "2, 5", "4, 7", "8, 8", "100, 8"})
  void whatIsSentToATaskOnTheSameExecutorStaysInPlace(int executors, double moved) {
    Traffic traffic = Traffic.among(2, 2).plus(Traffic.among(8, 8)).plus(Traffic.among(1, 6));
    assertEquals(16, traffic.total());
    assertEquals(moved / 16, traffic.remoteShare(executors), 1e-15);
  }

  @ParameterizedTest
  @CsvSource({"1, 2, 0.5", "0, 2, 0.25", "0, 10, 0.45", "0.5, 2, 0.375", "0.5, 1, 0"})
  void oneSiblingMovesUnlessBothRanOnOneExecutor(double dealt, int executors, double share) {
    Traffic traffic = Traffic.ofSiblings(8, dealt);
    assertEquals(8, traffic.total());
    assertEquals(share, traffic.remoteShare(executors), 1e-15);
  }

  @Test
  void aBuildInOneTaskSendsNothing() {
    assertEquals(0, Traffic.NONE.remoteShare(4));
  }
}
