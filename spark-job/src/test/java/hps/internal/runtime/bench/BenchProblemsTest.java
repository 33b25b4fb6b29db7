package hps.internal.runtime.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.problem.ProblemBuilder;
import hps.testing.TestSpark;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BenchProblemsTest {
  @Test
  void eachBenchmarkSolvesToItsClosedForm() {
    assertEquals(
        0, TimedRun.of(TestSpark.context(), BenchProblems.variable(4), true).error(), 1e-10);
    assertEquals(
        0, TimedRun.of(TestSpark.context(), BenchProblems.constant(4), true).error(), 1e-10);
    assertEquals(
        0,
        TimedRun.of(TestSpark.context(), BenchProblems.unseparable(4, 20, 40), true).error(),
        1e-10);
    ProblemBuilder compressed = BenchProblems.smooth(12).compression(1e-10).exact("u");
    assertEquals(0, CompressionSuite.trial(TestSpark.context(), compressed, true).error(), 1e-9);
  }

  @Test
  void theFitFindsAPowerLaw() {
    List<TimedRun> trials =
        LongStream.of(100, 400, 10_000)
            .mapToObj(n -> new TimedRun(n, 3 * Math.pow((double) n, 1.5), 0, 0, 0))
            .toList();
    assertEquals(1.5, GrowthSuite.exponent(trials, TimedRun::build), 1e-12);
  }
}
