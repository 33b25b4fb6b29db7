package hps.internal.input.survey;

import static hps.internal.input.format.Fixtures.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.internal.input.format.Fixtures;
import hps.internal.input.reader.Surveys;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SegySurveyTest {
  private static final String PROBLEM =
      """
      domain: {x: [0, 100], y: [0, 50]}
      mesh: {leaves: 2}
      equation: {helmholtz: {frequency: f, velocity: 1500}}
      sweep: {f: [5, 10 + i]}
      sources: [[10, 5], [20, 5]]
      boundary: {all: absorbing}
      """;
  private static final List<Complex> FREQUENCIES =
      List.of(Complex.ofCartesian(5, 0), Complex.ofCartesian(10, 1));
  private static final int SAMPLES = 250;
  private static final double WIDTH = 0.02;

  /** The x of each trace's source and receiver; the shots are not in the problem's order. */
  private static final double[][] TRACES = {{20, 40.5}, {20, 60}, {20, 70}, {10, 30}, {10, 40.5}};

  @TempDir Path folder;

  /** Each trace is a Gaussian pulse, whose time in seconds is a hundredth of its receiver's x. */
  private static ByteBuffer gathers(double[][] stations, int delayMillis) {
    double[][] samples = new double[stations.length][SAMPLES];
    for (int k = 0; k < stations.length; k++) {
      double arrival = stations[k][1] / 100 - delayMillis / 1e3;
      Arrays.setAll(samples[k], j -> Math.exp(-Math.pow((0.004 * j - arrival) / WIDTH, 2)));
    }
    ByteBuffer file = Fixtures.segy(samples, 5, "f4", true, 0).putShort(3216, (short) 4000);
    for (int k = 0; k < stations.length; k++) {
      file.putInt(header(k) + 40, -7)
          .putInt(header(k) + 48, 5)
          .putShort(header(k) + 70, (short) -10)
          .putInt(header(k) + 72, (int) (10 * stations[k][0]))
          .putInt(header(k) + 80, (int) (10 * stations[k][1]))
          .putShort(header(k) + 108, (short) delayMillis);
    }
    return file;
  }

  private static int header(int trace) {
    return 3600 + trace * (240 + 4 * SAMPLES);
  }

  /** A later pulse has a larger phase, as exp(ikr) has farther away. */
  private static Complex pulse(double time, Complex frequency) {
    Complex phase = frequency.multiplyImaginary(2 * Math.PI * time);
    return phase
        .subtract(frequency.multiply(frequency).multiply(Math.pow(Math.PI * WIDTH, 2)))
        .exp()
        .multiply(WIDTH * Math.sqrt(Math.PI));
  }

  @SuppressWarnings("ByteBufferBackingArray") // It is a whole array.
  private ObservedData load(ByteBuffer file, String problem, String data) throws IOException {
    Files.write(folder.resolve("d.sgy"), file.array());
    return Surveys.load(problem + "inversion: {data: " + data + "}", folder);
  }

  private static void assertSpectra(
      ObservedData data, BiFunction<Double, Complex, Complex> expected) {
    for (int number = 0; number < 4; number++) {
      Gather gather = data.gathers().get(number);
      for (int k = 0; k < gather.receivers().length; k++) {
        Complex wanted =
            expected.apply(
                data.points().x()[gather.receivers()[k]] / 100, FREQUENCIES.get(number / 2));
        assertEquals(
            0,
            Complex.ofCartesian(gather.real()[k], gather.imaginary()[k]).subtract(wanted).abs()
                / wanted.abs(),
            1e-5);
      }
    }
  }

  private static List<String> receivers(ObservedData data) {
    return data.gathers().stream().map(own -> Arrays.toString(own.receivers())).toList();
  }

  @Test
  void tracesGoToTheirShotsWithTheSpectrumOfAnOutgoingWave() throws IOException {
    ObservedData data = load(gathers(TRACES, 100), PROBLEM, "d.sgy");
    assertArrayEquals(new double[] {40.5, 60, 70, 30}, data.points().x());
    assertArrayEquals(new double[] {7, 7, 7, 7}, data.points().y());
    assertEquals(List.of("[0, 3]", "[0, 1, 2]", "[0, 3]", "[0, 1, 2]"), receivers(data));
    assertSpectra(data, SegySurveyTest::pulse);
    assertEquals(List.of(), data.warnings());
  }

  @Test
  void dividingByTheWaveletLeavesTheDelay() throws IOException {
    Files.write(folder.resolve("w.sgy"), gathers(new double[][] {{0, 20}}, 0).array());
    for (String wavelet : List.of("exp(-((t - 0.2)/0.02)^2)", "{file: w.sgy}")) {
      assertSpectra(
          load(gathers(TRACES, 0), PROBLEM, "{file: d.sgy, wavelet: " + wavelet + "}"),
          (time, frequency) -> frequency.multiplyImaginary(2 * Math.PI * (time - 0.2)).exp());
    }
  }

  @Test
  void flaggedEmptyAndAuxiliaryTracesAreLeftOut() throws IOException {
    ByteBuffer file =
        gathers(TRACES, 0)
            .putShort(header(1) + 28, (short) 2)
            .putShort(header(2) + 28, (short) 4)
            .put(header(3) + 240, new byte[4 * SAMPLES]);
    ObservedData data = load(file, PROBLEM, "d.sgy");
    assertArrayEquals(new double[] {40.5}, data.points().x());
    assertEquals(Collections.nCopies(4, "[0]"), receivers(data));
  }

  @Test
  void shotsMayLieInFilesOfTheirOwnAndInOtherCoordinates() throws IOException {
    Files.write(folder.resolve("e.sgy"), gathers(new double[][] {{15, 50}}, 0).array());
    ObservedData data =
        load(
            gathers(new double[][] {{25, 60}}, 0),
            PROBLEM,
            "{file: [d.sgy, e.sgy], sources: {x: x - 5}, receivers: {x: x - 5, y: 9}}");
    assertArrayEquals(new double[] {55, 45}, data.points().x());
    assertArrayEquals(new double[] {9, 9}, data.points().y());
    assertEquals(List.of("[1]", "[0]", "[1]", "[0]"), receivers(data));
  }

  @Test
  void aReceiverOnItsSourceIsLeftOut() throws IOException {
    ObservedData data =
        load(
            gathers(new double[][] {{10, 20}, {20, 20}, {20, 30}}, 0),
            PROBLEM,
            "{file: d.sgy, receivers: {y: 5}}");
    assertEquals(List.of("[0]", "[1]", "[0]", "[1]"), receivers(data));
    assertTrue(data.warnings().get(0).contains("a receiver lies on a source"));
  }

  @Test
  void gathersOfAnotherSurveyAreRefusedWithWhatDiffers() {
    ByteBuffer file = gathers(TRACES, 0);
    assertRefused(
        () -> load(file, PROBLEM.replace("[20, 5]", "[21, 5]"), "d.sgy"),
        "trace 1: its source (20, 5)",
        "nearest is (21, 5)");
    assertRefused(
        () -> load(file, PROBLEM.replace("[20, 5]", "[20, 5], [25, 5]"), "d.sgy"),
        "no trace has the problem's source (25, 5)");
    assertRefused(() -> load(file, PROBLEM.replace("10 + i", "130"), "d.sgy"), "below 125 Hz");
    assertRefused(
        () ->
            load(
                file,
                PROBLEM.replace("frequency: f, velocity: 1500", "wavenumber: f/100"),
                "d.sgy"),
        "need the frequency");
    assertRefused(
        () -> load(file, PROBLEM, "{file: d.sgy, wavelet: {ricker: 1}}"), "nothing at 5 Hz");
    assertRefused(
        () -> load(gathers(TRACES, 0).putInt(header(1) + 84, 300), PROBLEM, "d.sgy"),
        "trace 2",
        "does not run along X");
    assertRefused(
        () -> load(gathers(TRACES, 0).putShort(header(0) + 116, (short) 2000), PROBLEM, "d.sgy"),
        "interval of 4000 microseconds");
  }

  @Test
  void inSpaceTheHeadersGiveThreeCoordinates() throws IOException {
    String problem =
        PROBLEM
            .replace("[0, 50]}", "[0, 50], z: [0, 20]}")
            .replace("[[10, 5], [20, 5]]", "[[10, 3, 5], [20, 3, 5]]");
    ByteBuffer file = gathers(TRACES, 0);
    for (int k = 0; k < TRACES.length; k++) {
      file.putInt(header(k) + 76, 30).putInt(header(k) + 84, 100 * k);
    }
    ObservedData data = load(file, problem, "d.sgy");
    assertArrayEquals(new double[] {0, 10, 20, 30, 40}, data.points().y(), 1e-12);
    assertArrayEquals(new double[] {7, 7, 7, 7, 7}, data.points().along(2));
    assertEquals(List.of("[3, 4]", "[0, 1, 2]", "[3, 4]", "[0, 1, 2]"), receivers(data));
    assertSpectra(data, SegySurveyTest::pulse);
    assertArrayEquals(
        new double[] {8, 9, 10, 11, 12},
        load(file, problem, "{file: d.sgy, receivers: {z: z + 1 + y/10}}").points().along(2),
        1e-12);
  }
}
