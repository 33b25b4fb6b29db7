package hps.internal.input.reader;

import static hps.internal.input.reader.Studies.assertRefused;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import org.junit.jupiter.api.Test;

class CaseLimitTest {
  private final DocumentKey sources = Studies.document("sources: [[1, 1]]").root().get("sources");

  @Test
  void casesBeyondTheHeapAreRefusedWithAHeapThatWouldDo() {
    assertRefused(
        "line 1: sources: sources and sweeps make at least 10,000,000 cases",
        () -> CaseLimit.check(10_000_000, sources, 2L << 30));
    assertRefused("give the driver 6g", () -> CaseLimit.check(10_000_000, sources, 2L << 30));
    assertDoesNotThrow(() -> CaseLimit.check(10_000_000, sources, (6L << 30) * 8 / 9));
    assertRefused("split the run", () -> CaseLimit.check(10_000_001, sources, 1L << 40));
  }
}
