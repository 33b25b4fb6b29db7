package hps.internal.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.testing.TestSpark;
import org.junit.jupiter.api.Test;

class MediaTest {
  @Test
  void eachBenchmarkSolvesToItsClosedForm() {
    assertEquals(0, Trial.of(TestSpark.context(), Media.variable(4), true).error(), 1e-10);
    assertEquals(0, Trial.of(TestSpark.context(), Media.constant(4), true).error(), 1e-10);
    assertEquals(0, Trial.of(TestSpark.context(), Media.smooth(12), true).error(), 1e-9);
  }
}
