package hps.api;

import static hps.api.Solves.mesh;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import hps.error.BadInputException;
import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** As {@link DerivativeTest}, in three dimensions. */
class SpaceDerivativeTest {
  private static final String CUBE = "domain: {x: [0, 1], y: [0, 0.9], z: [0, 0.8]}";
  private static final String POINTS =
      "output: {points: [[0.13, 0.81, 0.2], [0.52, 0.47, 0.7], [0.35, 0.41, 0.3], [1, 0.62, 0.1]]}";
  private static final String MESH = mesh(2, 4);
  private static final String ROW = mesh("[4, 1, 1]", 4);

  /** Long enough for a source's box to end inside it. */
  private static final String BAR =
      "domain: {x: [0, 3], y: [0, 0.9], z: [0, 0.8]}, " + mesh("[3, 1, 1]", 4);

  private static final String SHOT = "sources: [[0.45, 0.38, 0.35]]";
  private static final String SHOTS = "sources: [[0.11, 0.38, 0.2], [0.83, 0.72, 0.45]]";
  private static final String WAVES = "equation: {helmholtz: {frequency: 0.7, velocity: g}}";
  private static final String DENSITY =
      "equation: {helmholtz: {frequency: 0.7, velocity: g, density: h}}";
  private static final String GENERAL =
      "equation: {c11: g, c12: h/5, c22: g*h, c33: h, c13: g/7, c23: g*h/9, c1: 3*h, c2: g - 2, c3: h, c: 4*h}";
  private static final String WALLS =
      "boundary: {xmin: {dirichlet: g}, xmax: {neumann: h*y}, zmin: {robin: {a: g, b: h, value: g*h}}, all: {dirichlet: 0}}";
  private static final String SURFACE = "boundary: {zmin: {dirichlet: 0}, all: absorbing}";
  private static final String CLOSED = "boundary: {all: {dirichlet: 0}}";
  private static final String ITI = "solver: {maps: iti}";

  @TempDir Path folder;

  private static Arguments of(String name, String unknown, String... entries) {
    return arguments(name, unknown, String.join(", ", entries));
  }

  static Stream<Arguments> quick() {
    return Stream.of(
        of(
            "velocity, free surface",
            "g",
            mesh(1, 4),
            WAVES,
            "boundary: {zmin: {dirichlet: 0}, xmax: absorbing, zmax: absorbing, all: {neumann: 0}}",
            SHOT),
        of("density, impedance maps", "g, h", BAR, DENSITY, WALLS, SHOT, ITI),
        of("every coefficient", "g, h", MESH, GENERAL, WALLS, "load: g*h"),
        of(
            "numbers",
            "a, b",
            BAR,
            "equation: {diffusion: a, c: -9*b}, load: sin(a*x)",
            "boundary: {all: {robin: {a: b, b: 1, value: a}}}",
            "sources: [[a, 2*b, 0.3]]"));
  }

  static Stream<Arguments> others() {
    return Stream.of(
        of("density, absorbing", "g, h", mesh("[2, 1, 1]", 4), DENSITY, SURFACE, SHOTS),
        of(
            "density, a Bloch phase beyond the source",
            "g, h",
            BAR,
            DENSITY,
            "sources: [[1.97, 0.4, 0.4]]",
            "boundary: {xmin: {periodic: {phase: 0.4}}, xmax: periodic, all: {dirichlet: 0}}"),
        of("velocity, absorbing, impedance maps", "g", mesh(1, 4), WAVES, SURFACE, SHOTS, ITI),
        of("real waves", "g", BAR, WAVES, CLOSED, SHOT),
        of("real decay", "g", BAR, "equation: {c11: 2, c22: 2, c33: 2, c: 9*g}", CLOSED, SHOT),
        of("c from zero", "o", BAR, "equation: {diffusion: 1, c: 9*o}", CLOSED, SHOT),
        of(
            "a constant velocity, many shots",
            "o",
            mesh("[5, 3, 3]", 4),
            "equation: {helmholtz: {frequency: 0.7, velocity: 1 + o}}",
            "boundary: {xmax: absorbing, all: {dirichlet: 0}}",
            "sources: {from: [0.03, 0.4, 0.4], to: [0.05, 0.45, 0.42], count: 56}"),
        of(
            "a constant density",
            "o",
            BAR,
            "equation: {diffusion: 1 + o, c: o - 9}",
            CLOSED,
            SHOT,
            "load: o"),
        of(
            "attenuation from zero",
            "g, o",
            BAR,
            "equation: {helmholtz: {wavenumber: 4*(1 + i*o)/g}}",
            CLOSED,
            SHOT),
        of(
            "complex diffusion",
            "g, h",
            BAR,
            "equation: {diffusion: g + i*h/3, c1: h}",
            WALLS,
            SHOT),
        of(
            "isotropic without a diffusion",
            "g, h",
            BAR,
            "equation: {c11: g, c22: g, c33: g, c3: h, c: h}",
            WALLS,
            SHOT),
        of(
            "every coefficient, impedance maps",
            "g, h, a",
            MESH,
            GENERAL,
            WALLS.replace("h*y", "a*y"),
            "load: g*h",
            ITI),
        of(
            "scattering",
            "g, h",
            mesh("[3, 1, 1]", 4),
            "define: {bump: abs(x - 0.5) < 0.25}",
            "equation: {helmholtz: {wavenumber: 4*sqrt(1 + bump*g), density: 1 + bump*h, background: 4, incident: exp(4*i*x)}}",
            "boundary: {xmin: absorbing, xmax: absorbing, all: {total: {neumann: 0}}}"),
        of(
            "periodic",
            "g, h, a",
            ROW,
            DENSITY,
            SHOTS,
            "boundary: {xmin: {periodic: {phase: a}}, xmax: periodic, all: {neumann: 0}}"),
        of(
            "sources by a jump",
            "g, h",
            MESH,
            "equation: {diffusion: 'if(z < 0.4, g, 3*h)', c: -9}",
            CLOSED,
            SHOT),
        of(
            "a cube of several slabs in a leaf",
            "fine",
            mesh(1, 4),
            "equation: {diffusion: fine, c: fine}, load: 1",
            CLOSED),
        of(
            "a cube read elsewhere",
            "g",
            ROW,
            "equation: {diffusion: 1, c: '9*g(z, x, y/2)'}, load: 1",
            CLOSED),
        of(
            "only neumann sides",
            "g, a",
            mesh("[2, 1, 1]", 8),
            "equation: {diffusion: a + 1 + g/1000}, boundary: {all: {neumann: 0}}",
            "sources: {points: [[0.3, 0.3, 0.4], [0.7, 0.5, 0.35]], amplitudes: [1, -1], together: true}"));
  }

  private static Field rough(long seed, double mean, double spread) {
    return Field.sampled(
        rough(new double[5][4][6], seed, mean, spread), 0.02, -0.05, 0.01, 0.23, 0.33, 0.15);
  }

  private static double[][][] rough(double[][][] values, long seed, double mean, double spread) {
    Random random = new Random(seed);
    Stream.of(values)
        .flatMap(Stream::of)
        .forEach(line -> Arrays.setAll(line, k -> mean + spread * (random.nextDouble() - 0.5)));
    return values;
  }

  /** With the cubes g, h, fine and o, of which the last is 0, and the numbers a, b and zero. */
  private Problem problem(String unknown, String entries) throws IOException {
    Path file = folder.resolve("problem.yaml");
    Files.writeString(
        file,
        "{%s%s, %s, inversion: {unknown: [%s]}}"
            .formatted(entries.contains("domain") ? "" : CUBE + ", ", entries, POINTS, unknown));
    return Problem.builder(file.toString())
        .define("g", rough(1, 1, 0.4))
        .define("h", rough(2, 1.2, 0.5))
        .define("o", rough(3, 0, 0))
        .define(
            "fine",
            Field.sampled(rough(new double[15][16][17], 4, 1, 0.4), 0, 0, 0, 0.07, 0.06, 0.05))
        .define("a", 0.46)
        .define("b", 0.21)
        .define("zero", 0.0)
        .build();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("quick")
  void derivativesAreExact(String name, String unknown, String entries) throws IOException {
    DerivativeTest.assertExactDerivatives(
        Hps.on(TestSpark.context()).inversion(problem(unknown, entries)));
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}")
  @MethodSource("others")
  void derivativesAreExactInEveryKindOfProblem(String name, String unknown, String entries)
      throws IOException {
    derivativesAreExact(name, unknown, entries);
  }

  @Tag("slow")
  @Test
  void aStoreServesTheStartingModel() throws IOException {
    Problem problem = problem("g", String.join(", ", ROW, WAVES, CLOSED, SHOTS));
    Hps hps = Hps.on(TestSpark.context());
    String store = folder.resolve("store").toString();
    hps.store(problem, store);
    DerivativeTest.assertExactDerivatives(hps.inversion(problem).withStore(store));
  }

  /** There the source's image changes walls. */
  @Tag("slow")
  @Test
  void theDerivativeByASourceMidwayBetweenTwoWallsIsThatOfOneBeside() throws IOException {
    double[][] slopes = new double[2][];
    for (int k = 0; k < 2; k++) {
      String source = "sources: [[0.45, a - %s, 0.35]]".formatted(k == 0 ? "0.010001" : "0.0101");
      Inversion inversion =
          Hps.on(TestSpark.context())
              .inversion(
                  problem("a", String.join(", ", BAR, "equation: {diffusion: 1}", CLOSED, source)));
      try (Linearization at = inversion.at(inversion.start())) {
        slopes[k] = at.jacobianTimes(new double[] {1}).real()[0];
      }
    }
    assertArrayEquals(slopes[1], slopes[0], 0.01 * Math.abs(slopes[1][2]));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
        a    | {diffusion: 1, c: 'if(z < a, 1, 2)'} | 'a' moves a side or an interface
        zero | {diffusion: 1, c: zero + 1 + i*zero} | real at only one of two near values
        zero | {diffusion: 1, c: zero}, load: 1     | c is 0 at a source
        zero | {c11: 1, c22: 1 + zero, c33: 1}      | a point source needs a diffusion
        a    | {diffusion: 1}, domain: {x: [0, 1], y: [0, 1], z: [0, 2*a]} | 'a' moves a side
        """)
  void aNumberWithoutAnExactDerivativeIsRefused(String unknown, String equation, String words)
      throws IOException {
    Problem problem =
        problem(
            unknown,
            String.join(
                ", ",
                ROW,
                "equation: " + equation,
                "boundary: {xmax: {neumann: 0}, all: {dirichlet: 0}}",
                SHOTS));
    String message =
        assertThrows(
                BadInputException.class,
                () -> {
                  Inversion inversion = Hps.on(TestSpark.context()).inversion(problem);
                  try (Linearization at = inversion.at(inversion.start())) {
                    at.data();
                  }
                })
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
