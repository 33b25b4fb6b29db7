package hps.internal.runtime.seismogram;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampleValues;
import hps.internal.input.model.StudyVariant;
import hps.internal.input.reader.SeismogramPlanner;
import hps.internal.input.reader.StudyReader;
import hps.internal.numerics.dense.Matrix;
import hps.problem.Problem;
import hps.problem.SeismogramSweep;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The choice of frequencies and their sum, on responses that are formulas and so need no solve. */
class ShotGathersTest {
  private static final String RICKER = "wavelet: {ricker: 10}, length: 1";

  /** The response at the one receiver is the load there, which may use the frequency f. */
  private static ShotGathers gathers(String response, String section, String more) {
    SeismogramSweep sweep =
        Problem.parse(
                """
                define: {f: 1, w: 2*pi*i*f}
                domain: {x: [0, 1], y: [0, 1]}
                mesh: {leaves: 1}
                equation: {helmholtz: {frequency: f, velocity: 1}}
                boundary: {all: absorbing}
                output: {points: [[0.5, 0.5]]}
                load: '%s'
                seismograms: {%s}
                """
                        .formatted(response, section)
                    + more)
            .seismogramSweep();
    ShotGathers gathers = new ShotGathers(SeismogramPlanner.planOf(sweep));
    int number = 0;
    for (StudyVariant variant : StudyReader.studyOf(sweep.problem()).variants()) {
      SampleValues load = variant.forcing().load().at(SamplePoints.point(0.5, 0.5));
      for (int shot = 0; shot < variant.cases(); shot++) {
        Matrix value = Matrix.fromParts(1, 1, load.re(), load.im()).widened(true).scaled(shot + 1);
        gathers.put(List.of(number++), new FrequencyResponse(value, 0));
      }
    }
    return gathers;
  }

  private static double ricker(double time) {
    double square = Math.pow(Math.PI * 10 * (time - 0.15), 2);
    return (1 - 2 * square) * Math.exp(-square);
  }

  private static double error(ShotGathers gathers, int gather, DoubleUnaryOperator exact) {
    double[] times = gathers.plan().times();
    return gathers
        .traces(gather)
        .minus(Matrix.column(Arrays.stream(times).map(exact).toArray()))
        .maxAbs();
  }

  private static void warns(ShotGathers gathers, String words) {
    String warnings = TraceAccuracy.of(gathers).warnings().toString();
    assertTrue(warnings.contains(words), warnings);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-3, 1e-6})
  void echoesThatNeverFadeWrapAroundByTheToleranceAlone(double tolerance) {
    ShotGathers gathers = gathers("1/(1 - exp(0.35*w))", RICKER + ", tolerance: " + tolerance, "");
    DoubleUnaryOperator echoes =
        t -> IntStream.range(0, 4).mapToDouble(k -> ricker(t - 0.35 * k)).sum();
    assertEquals(0, error(gathers, 0, echoes), 4 * tolerance);
    assertEquals(List.of(), TraceAccuracy.of(gathers).warnings());
  }

  @Test
  void gathersAreNumberedAsCasesAre() {
    ShotGathers gathers =
        gathers(
            "exp(late*w)",
            RICKER,
            "sweep: {f: [3, 4], late: [0.2, 0.5]}\nsources: [[0, 0], [1, 0], [1, 1]]");
    assertEquals(6, gathers.count());
    assertEquals(0, error(gathers, 1, t -> 2 * ricker(t - 0.2)), 5e-3);
    assertEquals(0, error(gathers, 5, t -> 3 * ricker(t - 0.5)), 5e-3);
  }

  @Test
  void aWaveLongBeforeTimeZeroDoesNotWrapIntoTheRecord() {
    assertEquals(
        0, error(gathers("1 + exp(-1.2*w)", RICKER, ""), 0, ShotGathersTest::ricker), 1e-2);
  }

  @Test
  void aFormulaThatNeverEndsIsAWaveletToo() {
    ShotGathers gathers =
        gathers("exp(0.2*w)", "wavelet: sin(20*t)*(1 + erf((t - 0.3)/0.06))/2, length: 1", "");
    DoubleUnaryOperator exact =
        t -> Math.sin(20 * (t - 0.2)) * (1 + Erf.value((t - 0.5) / 0.06)) / 2;
    assertEquals(0, error(gathers, 0, exact), 4e-3);
  }

  @Test
  void aLowPassKeepsWhatIsWellBelowItAndRemovesWhatIsAbove() {
    String pulse = "exp(-((t - 0.5)/0.1)^2)*(1 + cos(2*pi*60*t))";
    ShotGathers gathers = gathers("1", "wavelet: " + pulse + ", length: 1, low_pass: 20", "");
    assertEquals(0, error(gathers, 0, t -> Math.exp(-Math.pow((t - 0.5) / 0.1, 2))), 3e-3);
    assertTrue(gathers.plan().synthesis().highest() < 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp(0.3*2*pi*i*abs(f))", "if(f > 0, exp(0.3*w), 0)"})
  void aFormulaThatIsNotAnalyticGetsRealFrequencies(String response) {
    ShotGathers gathers = gathers(response, RICKER, "");
    assertFalse(gathers.plan().synthesis().isDamped());
    assertTrue(
        gathers.plan().warnings().get(0).contains("load"), gathers.plan().warnings().toString());
    assertEquals(0, error(gathers, 0, t -> ricker(t - 0.3)), 3e-3);
    assertEquals(List.of(), TraceAccuracy.of(gathers).warnings());
  }

  @Test
  void anAbsoluteValueOfPositionLeavesTheFrequencyComplex() {
    assertTrue(gathers("abs(x - (y))*w + w", RICKER, "").plan().synthesis().isDamped());
  }

  @Test
  void echoesAtRealFrequenciesGetAWarning() {
    warns(gathers("1/(1 - 0.9*exp(0.35*2*pi*i*re(f)))", RICKER, ""), "wrap around");
  }

  @Test
  void aResponseThatIsNotCausalGetsAWarning() {
    ShotGathers gathers = gathers("1 + 0.1*i", "wavelet: exp(-((t - 0.2)/0.04)^2), length: 1", "");
    warns(gathers, "not causal");
    assertTrue(Math.abs(gathers.traces(0).re(gathers.plan().samples() - 1)) > 0.01);
  }

  @Test
  void poorSolvesCountByTheWaveletsStrength() {
    ShotGathers gathers = gathers("0", RICKER, "");
    warns(gathers, "all zero");
    int last = gathers.plan().synthesis().count() - 1;
    for (int k = 0; k <= last; k++) {
      gathers.put(List.of(k), new FrequencyResponse(Matrix.scalar(1, 1e-30), k == last ? 0.5 : 0));
    }
    assertEquals(List.of(), TraceAccuracy.of(gathers).warnings());
    gathers.put(List.of(last / 3), new FrequencyResponse(Matrix.scalar(1, 1e-30), 0.5));
    warns(gathers, "mesh is too coarse");
  }
}
