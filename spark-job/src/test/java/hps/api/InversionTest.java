package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hps.error.BadInputException;
import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InversionTest {
  private static final String SURVEY =
      """
      domain: {x: [0, 1], y: [0, 1]}
      mesh: {leaves: 2, order: 10}
      boundary: {all: {robin: {a: -i*k, b: 1}}}
      sweep: {k: [4, 7]}
      output: {points: {from: [0.05, 0.08], to: [0.95, 0.93], count: [4, 4]}}
      """;
  private static final String SHOTS = "sources: {points: [[0.2, 0.2], [0.8, 0.25], [0.5, 0.8]]";
  private static final String ON_A_GRID =
      "equation: {helmholtz: {wavenumber: k/v}}\n" + SHOTS + "}\n";
  private static final double[][] TRUTH = {{1, 1.05, 1}, {0.95, 1.15, 1.02}, {1, 0.9, 1}};
  private static final double[][] FLAT = {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}};

  private final Hps hps = Hps.on(TestSpark.context());
  @TempDir Path folder;

  private Problem problem(String text, double[][] grid) throws IOException {
    Path file = Files.writeString(folder.resolve("problem.yaml"), SURVEY + text);
    return Problem.builder(file.toString())
        .define("v", Field.sampled(grid, 0, 0, 0.5, 0.5))
        .build();
  }

  private void observe(String text, double[][] grid) throws IOException {
    hps.solve(problem(text, grid), folder.resolve("observed").toString(), null, false);
  }

  private String out() {
    return folder.resolve("out").toString();
  }

  private double[] npy(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(Path.of(out(), name));
    double[] values = new double[(bytes.length - 128) / 8];
    ByteBuffer.wrap(bytes, 128, bytes.length - 128)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asDoubleBuffer()
        .get(values);
    return values;
  }

  private JsonNode report() throws IOException {
    return new ObjectMapper().readTree(Path.of(out(), "report.json").toFile());
  }

  private static double[] flat(double[][] grid) {
    return Arrays.stream(grid).flatMapToDouble(Arrays::stream).toArray();
  }

  @Test
  void theWrittenGradientIsThatOfTheWeightedMisfitWithUnknownAmplitudes() throws IOException {
    observe(ON_A_GRID.replace(SHOTS, SHOTS + ", amplitudes: [2, i, -1]"), TRUTH);
    Problem start =
        problem(
            ON_A_GRID
                + "inversion: {unknown: v, data: observed/points.csv, weights: offset, estimate_sources: true}",
            FLAT);
    hps.gradient(start, out(), null);
    Inversion inversion = hps.inversion(start);
    double[] misfits = new double[2];
    for (int k = 0; k < 2; k++) {
      double[] model = inversion.start();
      model[5] += (2 * k - 1) * 1e-5;
      try (Linearization at = inversion.at(model)) {
        misfits[k] = at.misfit();
      }
    }
    assertEquals(1, (misfits[1] - misfits[0]) / 2e-5 / npy("gradient.npy")[5], 1e-5);
    assertEquals(1, (misfits[0] + misfits[1]) / 2 / report().get("misfit").asDouble(), 1e-6);
    String[] second = Files.readAllLines(Path.of(out(), "amplitudes.csv")).get(2).split(",", -1);
    assertEquals(1, Double.parseDouble(second[2]), 0.2);
    assertEquals(0, Double.parseDouble(second[1]), 0.3);
  }

  @Test
  void aStoppedSearchGoesOnAndFindsTheModel() throws IOException {
    observe(ON_A_GRID, TRUTH);
    Problem start =
        problem(
            ON_A_GRID
                + "inversion: {unknown: v, data: observed/points.csv, iterations: 8, fixed: x < 0.1 * (y < 0.1), keep_iterates: true}",
            FLAT);
    List<String> lines = new ArrayList<>();
    Consumer<String> stopping =
        line -> {
          if (line.contains("iteration 2")) {
            throw new IllegalStateException("stopped");
          }
        };
    assertThrows(IllegalStateException.class, () -> hps.invert(start, out(), stopping));
    hps.invert(start, out(), lines::add);
    assertTrue(lines.get(0).startsWith("Continuing"), lines.get(0));
    assertTrue(lines.get(1).contains("(k = 4), iteration 3"), lines.get(1));
    assertArrayEquals(flat(TRUTH), npy("model.npy"), 0.02);
    assertEquals(1, npy("model.npy")[0]);
    assertArrayEquals(flat(FLAT), npy("iterates/model-0000.npy"));
    assertEquals(lines.size() + 3, Files.readAllLines(Path.of(out(), "history.csv")).size());
    assertTrue(Files.size(Path.of(out(), "model.png")) > 1000);
  }

  @Tag("slow")
  @Test
  void boundsHoldAndAPenaltySmooths() throws IOException {
    observe(ON_A_GRID, TRUTH);
    String section =
        ON_A_GRID
            + "inversion: {unknown: v, data: observed/points.csv, together: true, iterations: 6, ";
    double[] bounded =
        hps.inversion(problem(section + "bounds: [-inf, 1.04]}", FLAT)).fit(line -> {}).model();
    assertEquals(1.04, bounded[4], 1e-3);
    assertTrue(Arrays.stream(bounded).allMatch(value -> value <= 1.04));
    DoubleSummaryStatistics even =
        Arrays.stream(
                hps.inversion(problem(section + "penalty: 1000}", FLAT)).fit(line -> {}).model())
            .summaryStatistics();
    assertEquals(even.getMin(), even.getMax(), 0.02);
  }

  @Tag("slow")
  @Test
  void numbersOfDifferentSizesAreFoundTogether() throws IOException {
    String lens = "equation: {helmholtz: {wavenumber: k*(c/1500 + a*x*y)}}\n" + SHOTS + "}\n";
    observe(lens + "define: {c: 1560, a: 0.1}", FLAT);
    hps.invert(
        problem(
            lens
                + "define: {c: 1500, a: 0}\ninversion: {unknown: [c, a], data: observed/points.csv, iterations: 10}",
            FLAT),
        out(),
        line -> {});
    assertEquals(1560, report().at("/model/c").asDouble(), 0.01);
    assertEquals(0.1, npy("model-a.npy")[0], 1e-5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inversion: {unknown: w}                               | no 'w' under grids or define
          inversion: {unknown: k}                               | changes with the sweep
          inversion: {unknown: [v, v]}                          | named twice
          inversion: {unknown: v, bounds: [2, 1]}               | must be below the second
          inversion: {unknown: v, bounds: {w: [1, 2]}}          | inversion.bounds
          inversion: {unknown: v, smoothing: -1}                | must not be negative
          inversion: {unknown: v, weights: offset}              | no data to weigh
          inversion: {unknown: v}                               | a misfit needs observed data
          define: {a: 1}\\ninversion: {unknown: a}               | does not depend on 'a'
          define: {a: x}\\nload: a\\ninversion: {unknown: a}      | a formula of position
          define: {a: 1 + i}\\nload: a\\ninversion: {unknown: a}  | is complex
          load: 0                                               | give a section such as
          """)
  void aFaultySectionIsRefusedByName(String text, String words) throws IOException {
    Problem problem = problem(ON_A_GRID + text.replace("\\n", "\n"), FLAT);
    String message =
        assertThrows(BadInputException.class, () -> hps.gradient(problem, out(), null))
            .getMessage();
    assertTrue(message.contains(words), message);
    assertFalse(Files.exists(Path.of(out())));
  }
}
