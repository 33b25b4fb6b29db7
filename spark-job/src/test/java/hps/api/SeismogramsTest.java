package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.format.NpyArray;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.reader.StudyReader;
import hps.internal.input.signal.Wavelet;
import hps.internal.input.survey.DataSource;
import hps.internal.input.survey.Gather;
import hps.internal.input.survey.ObservedData;
import hps.internal.input.survey.SegyOptions;
import hps.internal.input.survey.SurveyFile;
import hps.internal.input.survey.SurveyVariant;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two shots in a constant medium, whose traces are known in closed form. */
class SeismogramsTest {
  private static final double VELOCITY = 1500;
  private static final double PEAK = 10;
  private static final double[][] SOURCES = {{40.25, 30.5}, {110, 12}};
  private static final double[][] RECEIVERS = {{0, 0}, {75.125, 60}, {150, 45}};
  private static final String MEDIUM =
      """
      domain: {x: [0, 150], y: [0, 60]}
      mesh: {leaves: 1, order: 14}
      equation: {helmholtz: {frequency: f, velocity: 1500}}
      sources: [[40.25, 30.5], [110, 12]]
      boundary: {all: absorbing}
      """;

  @TempDir static Path folder;
  private static Report report;

  @BeforeAll
  static void make() throws IOException {
    Problem problem =
        Problem.parse(
            MEDIUM
                + """
                define: {f: 1}
                seismograms: {wavelet: {ricker: 10, delay: 0.12}, length: 0.44, dt: 0.004}
                output: {points: [[0, 0], [75.125, 60], [150, 45]], grid: 10}
                """);
    report = Hps.on(TestSpark.context()).seismograms(problem, folder.toString());
  }

  /** The wavelet convolved with 1 / (2 pi sqrt(t^2 - (r/v)^2)), after t = (r/v) cosh s. */
  private static double closedForm(double distance, double time) {
    double step = 0.002;
    double sum = 0;
    for (int k = 0; k < 3000; k++) {
      double late = time - 0.12 - distance / VELOCITY * Math.cosh((k + 0.5) * step);
      double square = Math.pow(Math.PI * PEAK * late, 2);
      sum += (1 - 2 * square) * Math.exp(-square);
    }
    return sum * step / (2 * Math.PI);
  }

  private static double distance(int shot, int receiver) {
    return Math.hypot(
        SOURCES[shot][0] - RECEIVERS[receiver][0], SOURCES[shot][1] - RECEIVERS[receiver][1]);
  }

  @Test
  void theTracesAreThoseOfTheClosedForm() throws IOException {
    NpyArray array =
        NpyArray.read(
            new LocalFiles(), folder.resolve("seismograms.npy").toString(), KeyLocation.NONE);
    assertEquals(List.of(2, 3, 111), array.shape());
    double error = 0;
    double peak = 0;
    for (int k = 0; k < array.real().length; k++) {
      double exact = closedForm(distance(k / (3 * 111), k / 111 % 3), k % 111 * 0.004);
      error = Math.max(error, Math.abs(array.real()[k] - exact));
      peak = Math.max(peak, Math.abs(exact));
    }
    assertEquals(0, error / peak, 1e-3);
    assertEquals(List.of(), report.warnings());
    JsonNode json = new ObjectMapper().readTree(folder.resolve("report.json").toFile());
    assertEquals(2, json.get("cases").asInt());
    assertTrue(json.get("error_estimate").asDouble() > error / peak);
  }

  @Test
  void theSurveyReaderFindsGreensFunctionInTheSegyFile() {
    // Damped, so that the tail beyond the record counts for little.
    Complex frequency = Complex.ofCartesian(9, 2);
    SurveyFile file =
        new SurveyFile(
            new LocalFiles(), folder.resolve("seismograms.sgy").toString(), KeyLocation.NONE);
    ObservedData data =
        DataSource.ofFiles(
                List.of(file),
                new SegyOptions(new Wavelet.Ricker(PEAK, 0.12), null, null),
                KeyLocation.NONE,
                null,
                List.of(new SurveyVariant(Map.of(), frequency, null)))
            .load(StudyReader.studyOf(Problem.parse(MEDIUM + "define: {f: 9 + 2*i}")));
    assertArrayEquals(new double[] {0, 75.125, 150}, data.points().x());
    assertArrayEquals(new double[] {0, 60, 45}, data.points().y());
    for (int k = 0; k < 6; k++) {
      Gather gather = data.gathers().get(k / 3);
      Complex exact =
          Formula.parse("i/4*hankel1(0, 2*pi*(9 + 2*i)/1500*" + distance(k / 3, k % 3) + ")")
              .constantValue();
      Complex read = Complex.ofCartesian(gather.real()[k % 3], gather.imaginary()[k % 3]);
      assertEquals(0, read.subtract(exact).abs() / exact.abs(), 2e-3);
    }
  }

  @Test
  void theFolderHoldsTheSeismogramsAlone() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(
          List.of(
              "report.json",
              "seismograms.json",
              "seismograms.npy",
              "seismograms.png",
              "seismograms.sgy"),
          files.map(file -> file.getFileName().toString()).sorted().toList());
    }
    assertTrue(ImageIO.read(folder.resolve("seismograms.png").toFile()).getWidth() > 1000);
    JsonNode axes = new ObjectMapper().readTree(folder.resolve("seismograms.json").toFile());
    assertEquals(0.004, axes.get("dt").asDouble());
    assertEquals(110, axes.at("/sources/1/0").asDouble());
  }
}
