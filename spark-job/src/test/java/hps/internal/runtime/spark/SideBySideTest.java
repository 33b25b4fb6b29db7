package hps.internal.runtime.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.elimination.plan.Resources;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.lang3.function.Failable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SideBySideTest {
  private static final Resources FOUR_CORES = new Resources(4, 100, 1000, 5000, 0);

  @Test
  void smallPiecesRunTogetherWithOneSubtreeEachAndComeBackInOrder() {
    CyclicBarrier together = new CyclicBarrier(8);
    List<List<Integer>> results =
        SideBySide.map(
            16,
            FOUR_CORES,
            k ->
                new Work<>(
                    () -> 10,
                    share -> {
                      Failable.run(together::await);
                      return List.of(k, share.slots(), share.subtrees());
                    }));
    assertEquals(List.of(3, 1, 1), results.get(3));
    assertEquals(List.of(15, 4, 0), results.get(15));
  }

  @Test
  void thePiecesThatRunTogetherFitInMemory() {
    AtomicLong used = new AtomicLong();
    List<Long> peaks =
        SideBySide.map(
            30,
            FOUR_CORES,
            k ->
                new Work<>(
                    () -> 100.0 * (k % 15),
                    share -> {
                      assertTrue(share.storage() >= Math.min(1000, 100 * (k % 15)) - 1);
                      long now = used.addAndGet(share.storage());
                      Failable.run(() -> Thread.sleep(5));
                      used.addAndGet(-share.storage());
                      return now;
                    }));
    assertEquals(1000, Collections.max(peaks));
  }

  @Test
  void afterAFailureNothingMoreStarts() {
    AtomicLong started = new AtomicLong();
    assertThrows(
        BadInputException.class,
        () ->
            SideBySide.map(
                9,
                FOUR_CORES,
                k ->
                    new Work<>(
                        () -> 1000,
                        share -> {
                          if (started.incrementAndGet() == 3) {
                            throw new BadInputException("third");
                          }
                          return k;
                        })));
    assertEquals(3, started.get());
  }
}
