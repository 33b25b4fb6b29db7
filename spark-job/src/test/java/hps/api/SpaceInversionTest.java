package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.format.NpyArray;
import hps.internal.input.formula.KeyLocation;
import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Misfits, data files and the search, in three dimensions. */
class SpaceInversionTest {
  private static final String SURVEY =
      """
      domain: {x: [0, 1], y: [0, 1], z: [0, 1]}
      mesh: {leaves: [2, 1, 1], order: 6}
      equation: {helmholtz: {wavenumber: 4/v}}
      boundary: {all: {robin: {a: -4*i, b: 1}}}
      sources: [[0.2, 0.3, 0.3], [0.8, 0.35, 0.7], [0.4, 0.75, 0.6]]
      """;
  private static final String POINTS =
      "output: {points: [[0.1, 0.9, 0.1], [0.9, 0.1, 0.2], [0.6, 0.6, 0.9], [0.6, 0.6, 0.1]], formats: [parquet]}\n";
  private static final String LATTICE = "output: {grid: [4, 3, 2]}\n";

  private final Hps hps = Hps.on(TestSpark.context());
  @TempDir Path folder;

  /** A cube of 3 x 2 x 4 samples, which differ from 1 by up to the contrast. */
  private Problem problem(String text, double contrast) throws IOException {
    double[][][] cube = new double[3][2][4];
    for (int k = 0; k < 24; k++) {
      int i = k / 8;
      int j = k / 4 % 2;
      int l = k % 4;
      cube[i][j][l] = 1 + (i == 0 ? 0 : contrast * Math.cos(0.7 * i - j + 0.6 * l));
    }
    Path file = Files.writeString(folder.resolve("problem.yaml"), SURVEY + text);
    return Problem.builder(file.toString())
        .define("v", Field.sampled(cube, 0, 0, 0, 0.5, 1, 1 / 3.0))
        .build();
  }

  private void observe(String output) throws IOException {
    hps.solve(problem(output, 0.08), folder.resolve("observed").toString(), null, false);
  }

  private double misfit(Inversion inversion, double[] model) {
    try (Linearization at = inversion.at(model)) {
      return at.misfit();
    }
  }

  private NpyArray result(String name) {
    return NpyArray.read(
        new LocalFiles(),
        folder.resolve("out").resolve(name).toString(),
        new KeyLocation("", 0, name));
  }

  @Test
  void theWrittenGradientIsThatOfTheWeightedMisfit() throws IOException {
    observe(POINTS);
    Problem start =
        problem(
            "inversion: {unknown: v, data: observed/points.csv, weights: offset*z + source_z}", 0);
    hps.gradient(start, folder.resolve("out").toString(), null);
    Inversion inversion = hps.inversion(start);
    double[] misfits = new double[2];
    for (int k = 0; k < 2; k++) {
      double[] model = inversion.start();
      model[14] += (2 * k - 1) * 1e-5;
      misfits[k] = misfit(inversion, model);
    }
    assertEquals(List.of(3, 2, 4), result("gradient.npy").shape());
    assertEquals(1, (misfits[1] - misfits[0]) / 2e-5 / result("gradient.npy").real()[14], 1e-5);
    assertArrayEquals(new double[] {0.1, 0.2, 0.9, 0.1}, inversion.receivers().z());
    assertTrue(Files.size(folder.resolve("out/gradient.png")) > 1000);
    Inversion truth =
        hps.inversion(problem("inversion: {unknown: v, data: observed/points.parquet}", 0.08));
    assertEquals(0, misfit(truth, truth.start()), 1e-18);
  }

  @Test
  @Tag("slow")
  void aSearchLowersTheErrorOfTheModel() throws IOException {
    observe(LATTICE);
    String section =
        LATTICE
            + "inversion: {unknown: v, data: observed/grid.npy, iterations: 6, fixed: x < 0.1, bounds: [0.8, 1.2]}";
    double[] truth = hps.inversion(problem(section, 0.08)).start();
    hps.invert(problem(section, 0), folder.resolve("out").toString(), line -> {});
    double[] found = result("model.npy").real();
    double before = Arrays.stream(truth).map(own -> Math.pow(own - 1, 2)).sum();
    double after =
        IntStream.range(0, truth.length).mapToDouble(k -> Math.pow(found[k] - truth[k], 2)).sum();
    assertTrue(Math.sqrt(after / before) < 0.5, "the error fell to " + Math.sqrt(after / before));
    assertArrayEquals(Arrays.copyOf(truth, 8), Arrays.copyOf(found, 8));
  }

  @Test
  void aTableWithoutOneOfTheCoordinatesIsRefused() throws IOException {
    for (String axes : List.of("x,z", "x,y")) {
      Files.writeString(folder.resolve("d.csv"), "case," + axes + ",re,im\n2,0.5,0.5,1,1\n");
      Problem problem = problem("inversion: {unknown: v, data: d.csv}", 0);
      String message =
          assertThrows(BadInputException.class, () -> hps.inversion(problem)).getMessage();
      assertTrue(message.contains("no column named " + (axes.endsWith("z") ? "y" : "z")), message);
    }
  }
}
