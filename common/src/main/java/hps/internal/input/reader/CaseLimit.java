package hps.internal.input.reader;

import java.util.Locale;

/** How many cases a run may have. They are solved in blocks, but the driver lists them all. */
final class CaseLimit {
  private static final int MOST = 10_000_000;

  /** A case's source, number and label take half of this; the rest of the heap is the solver's. */
  private static final long HEAP_FOR_A_CASE = 512;

  private CaseLimit() {}

  static void check(long cases, DocumentKey sources, long heap) {
    if (cases > MOST) {
      throw sources.refuse(
          "sources and sweeps make more than the limit of " + MOST + " cases; split the run");
    }
    if (cases * HEAP_FOR_A_CASE > heap) {
      throw sources.refuse(
          String.format(
              Locale.ROOT,
              "sources and sweeps make at least %,d cases, but the driver's heap of %,d MB has room"
                  + " for %,d. Split the run, or give the driver %dg (spark.driver.memory; in"
                  + " Python, -Xmx in HPS_JAVA_OPTS)",
              cases,
              heap / 1_000_000,
              heap / HEAP_FOR_A_CASE,
              // The JVM keeps back a part of the size that it is given.
              ((cases * HEAP_FOR_A_CASE * 9 / 8) >> 30) + 1));
    }
  }
}
