package hps.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.discretization.space.SpaceMesher;
import hps.internal.input.format.LocalFiles;
import hps.internal.input.model.Operator;
import hps.internal.input.reader.Document;
import hps.internal.input.reader.OpenGrids;
import hps.internal.input.reader.StudyReader;
import hps.problem.Problem;
import hps.testing.Runs;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gridded media in three dimensions. */
class VelocityCubeTest {
  private static final String BOX = "domain: {x: [0, 1], y: [0, 1], z: [0, 1]}";

  @TempDir Path folder;

  /** The entry of a grid v over the unit square or cube. */
  private String grid(double[] samples, Integer... shape) throws IOException {
    Path file = Files.createTempFile(folder, "v", ".f64");
    ByteBuffer bytes = ByteBuffer.allocate(8 * samples.length);
    bytes.asDoubleBuffer().put(samples);
    Files.write(file, bytes.array());
    return "grids: {v: {file: '%s', byte_order: big, shape: %s, spacing: %s}}"
        .formatted(file, List.of(shape), Stream.of(shape).map(count -> 1.0 / (count - 1)).toList());
  }

  private static Problem problem(String... entries) {
    return Problem.parse(String.join("\n", entries));
  }

  /** The real and imaginary parts at each point in turn. */
  private static double[] solve(String... entries) {
    return Runs.solve(TestSpark.context(), problem(entries), null, false).points().stream()
        .flatMapToDouble(row -> Arrays.stream(row, row.length - 2, row.length))
        .toArray();
  }

  private static double difference(double[] values, double[] reference) {
    return IntStream.range(0, values.length)
            .mapToDouble(k -> Math.abs(values[k] - reference[k]))
            .max()
            .orElseThrow()
        / Arrays.stream(reference).map(Math::abs).max().orElseThrow();
  }

  @Test
  void aCubeThatIsConstantAlongYGivesThePlanesAnswer() throws IOException {
    double[] section = new Random(1).doubles(21 * 17, 1, 2).toArray();
    double[] cube =
        IntStream.range(0, 21 * 3 * 17).mapToDouble(k -> section[k / 51 * 17 + k % 17]).toArray();
    String equation = "equation: {helmholtz: {frequency: 0.5, velocity: v, density: v^2}}";
    double[] plane =
        solve(
            "domain: {x: [0, 1], y: [0, 1]}",
            grid(section, 21, 17),
            equation,
            "mesh: {leaves: [2, 2], order: 6}",
            "load: v",
            "boundary: {all: {dirichlet: 0}}",
            "output: {points: [[0.3, 0.6], [0.8, 0.1]]}");
    Path points = Files.writeString(folder.resolve("p.csv"), "x,y,z\n0.3,0.2,0.6\n0.8,0.9,0.1\n");
    for (String side : List.of("{neumann: 0}", "periodic")) {
      double[] space =
          solve(
              BOX,
              grid(cube, 21, 3, 17),
              equation,
              "mesh: {leaves: [2, 1, 2], order: 6}",
              "load: v",
              "boundary: {all: {dirichlet: 0}, ymin: %s, ymax: %s}".formatted(side, side),
              "output: {points: {file: '" + points + "'}}");

      assertEquals(0, difference(space, plane), 1e-11);
    }
  }

  /** On the last mesh the leaves are the cube's cells, so the medium is smooth in each. */
  @Test
  void aCubeOfNoiseConvergesWithTheMesh() throws IOException {
    String medium = grid(new Random(2).doubles(3 * 3 * 49, 1, 2).toArray(), 3, 3, 49);
    List<double[]> fields =
        Stream.of(1, 5, 19, 48)
            .map(
                count ->
                    solve(
                        BOX,
                        medium,
                        "mesh: {leaves: [2, 2, " + count + "], order: 5}",
                        "equation: {helmholtz: {frequency: 0.7, velocity: v}}",
                        "boundary: {all: {neumann: 0}, zmin: {dirichlet: 1}, zmax: {dirichlet: 0}}",
                        "output: {points: {from: [0.2, 0.2, 0.2], to: [0.8, 0.8, 0.8], count: [3, 3, 7]}}"))
            .toList();
    double[] errors =
        fields.stream().limit(3).mapToDouble(field -> difference(field, fields.get(3))).toArray();
    // Sampling the cube at the nodes would leave 0.6, 0.05 and 0.004.
    assertTrue(
        errors[1] < errors[0] / 10 && errors[2] < errors[1] / 10 && errors[2] < 1e-4,
        Arrays.toString(errors));
  }

  @Test
  void theMeshResolvesOneSlowSampleInsideTheDomainOnly() throws IOException {
    double[] samples = new double[65 * 65 * 65];
    Arrays.fill(samples, 4);
    samples[(65 * 3 + 3) * 65 + 60] = 1;
    String medium = grid(samples, 65, 65, 65);
    BiFunction<String, String, Long> leaves =
        (domain, velocity) -> {
          Operator operator =
              StudyReader.read(
                      Document.parse(
                          String.join(
                              "\n",
                              domain,
                              medium,
                              "mesh: {points_per_wavelength: 8, order: 8}",
                              "equation: {helmholtz: {frequency: 4, velocity: '" + velocity + "'}}",
                              "boundary: {all: {dirichlet: 0}}"),
                          "p.yaml",
                          null),
                      new LocalFiles(),
                      Map.of(),
                      new OpenGrids())
                  .variants()
                  .get(0)
                  .operator();
          return (long) SpaceMesher.discretize(operator, List.of()).axes().get(0).count();
        };
    assertEquals(4, leaves.apply(BOX, "v"));
    assertEquals(4, leaves.apply(BOX, "v(x, y, 1 - z)"));
    assertEquals(1, leaves.apply("domain: {x: [0, 1], y: [0, 1], z: [0, 0.8]}", "v"));
  }

  @Test
  void aGridOfTheOtherDimensionIsRefused() throws IOException {
    String rest = "mesh: {leaves: 1}\nequation: {diffusion: v}\nboundary: {all: {dirichlet: 0}}";
    String section = grid(new double[4], 2, 2);
    String cube = grid(new double[8], 2, 2, 2);
    assertTrue(
        assertThrows(BadInputException.class, () -> solve(BOX, section, rest))
            .getMessage()
            .contains("a grid in the plane"));
    assertTrue(
        assertThrows(
                BadInputException.class, () -> solve("domain: {x: [0, 1], y: [0, 1]}", cube, rest))
            .getMessage()
            .contains("a cube needs domain.z"));
  }
}
