package hps.internal.runtime.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import hps.error.BadInputException;
import hps.internal.elimination.plan.Resources;
import hps.internal.runtime.spark.SideBySide.Work;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CyclicBarrier;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.Failable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class RunAheadTest {
  private static final Resources FOUR_CORES = new Resources(4, 100, 1000, 5000, 0);

  private final Set<Integer> discarded = new ConcurrentSkipListSet<>();

  @Test
  void smallPiecesRunTogetherAndAreReadInOrder() {
    CyclicBarrier together = new CyclicBarrier(8);
    RunAhead<Integer> pieces =
        new RunAhead<>(
            8,
            FOUR_CORES,
            k ->
                new Work<>(
                    () -> 10,
                    share -> {
                      Failable.run(together::await);
                      return k;
                    }),
            discarded::add);
    try (Stream<Integer> results = pieces.stream()) {
      assertEquals(List.of(0, 1, 2, 3, 4, 5, 6, 7), results.toList());
    }
    assertEquals(Set.of(), discarded);
  }

  @Test
  void onlyWhatFitsBesideTheResultInHandRunsAheadAndClosingDiscardsIt() {
    try (RunAhead<Integer> pieces =
        new RunAhead<>(20, FOUR_CORES, k -> new Work<>(() -> 300, share -> k), discarded::add)) {
      assertEquals(List.of(0, 1), List.of(pieces.next(), pieces.next()));
    }
    assertEquals(Set.of(2, 3), discarded);
  }

  @Test
  void aPieceThatNeedsAllTheMemoryWaitsUntilItIsAskedFor() {
    try (RunAhead<Integer> pieces =
        new RunAhead<>(
            3, FOUR_CORES, k -> new Work<>(() -> 5000, Resources::slots), discarded::add)) {
      assertEquals(4, pieces.next());
    }
    assertEquals(Set.of(), discarded);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailureComesAfterTheResultsBeforeIt(boolean inPreparing) {
    IntFunction<Integer> fragile =
        k -> {
          if (k == 2) {
            throw new BadInputException("third");
          }
          return k;
        };
    try (RunAhead<Integer> pieces =
        new RunAhead<>(
            5,
            FOUR_CORES,
            k -> {
              int checked = inPreparing ? fragile.apply(k) : k;
              return new Work<>(() -> 10, share -> fragile.apply(checked));
            },
            discarded::add)) {
      assertEquals(List.of(0, 1), List.of(pieces.next(), pieces.next()));
      assertThrows(BadInputException.class, pieces::next);
    }
  }
}
