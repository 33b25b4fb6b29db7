package hps.api;

import static hps.api.Solves.SQUARE;
import static hps.api.Solves.mesh;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import hps.problem.Field;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Taylor and dot-product tests. The meshes are coarse, so that only exact derivatives pass. */
class DerivativeTest {
  private static final String MESH = mesh(2, 7);
  private static final String POINTS =
      "output: {points: [[0.13, 0.81], [0.52, 0.47], [0.55, 0.41], [0.9, 0.1], [1, 0.62]]}";
  private static final String SHOTS = "sources: [[0.31, 0.38], [0.83, 0.92]]";
  private static final String MANY = "sources: {from: [0.03, 0.1], to: [0.2, 0.11], count: 40}";
  private static final String WAVES = "equation: {helmholtz: {frequency: 1.3, velocity: g}}";
  private static final String DENSITY =
      "equation: {helmholtz: {frequency: 1.3, velocity: g, density: h}}";
  private static final String GENERAL =
      "equation: {c11: g, c12: h/5, c22: g*h, c1: 3*h, c2: g - 2, c: 4*h}";
  private static final String WALLS =
      "boundary: {xmin: {dirichlet: g}, xmax: {neumann: h*y}, ymin: {robin: {a: g, b: h, value: g*h}}, ymax: {dirichlet: 0}}";
  private static final String OPEN = "boundary: {all: absorbing}";
  private static final String CLOSED = "boundary: {all: {dirichlet: 0}}";
  private static final String ROD = "shapes: {rod: {circle: {center: [a, 0.52], radius: b}}}";

  private static Arguments of(String name, String unknown, String... entries) {
    return arguments(name, unknown, String.join(", ", entries));
  }

  static Stream<Arguments> quick() {
    return Stream.of(
        of("velocity, absorbing", "g", SQUARE, MESH, WAVES, OPEN, SHOTS),
        of(
            "many shots",
            "g",
            SQUARE,
            mesh(4, 5),
            WAVES,
            "boundary: {ymin: {dirichlet: 0}, all: absorbing}",
            MANY),
        of(
            "density, impedance maps",
            "g, h",
            SQUARE,
            MESH,
            DENSITY,
            WALLS,
            SHOTS,
            "solver: {maps: iti}"),
        of("every coefficient", "g, h", SQUARE, MESH, GENERAL, WALLS, SHOTS, "load: g*h"),
        of(
            "numbers",
            "a, b",
            SQUARE,
            MESH,
            "equation: {c11: 1, c22: a, c: -9*b}, load: sin(a*x)",
            "boundary: {all: {robin: {a: b, b: 1, value: a}}}",
            "sources: [[a, b]]"));
  }

  static Stream<Arguments> others() {
    return Stream.of(
        of(
            "attenuation from zero",
            "g, z",
            SQUARE,
            MESH,
            "equation: {helmholtz: {wavenumber: 7*(1 + i*z)/g}}",
            OPEN,
            SHOTS),
        of(
            "a constant start",
            "z",
            SQUARE,
            MESH,
            "equation: {diffusion: 1 + z, c: z - 30}",
            CLOSED,
            SHOTS,
            "load: z"),
        of("density, absorbing", "g, h", SQUARE, MESH, DENSITY, OPEN, MANY),
        of(
            "complex diffusion",
            "g, h",
            SQUARE,
            MESH,
            "equation: {diffusion: g + i*h/3, c1: h}",
            WALLS,
            SHOTS),
        of(
            "general, many shots",
            "g, h, a",
            SQUARE,
            mesh(3, 4),
            GENERAL,
            WALLS.replace("h*y", "a*y"),
            MANY,
            "solver: {maps: iti}"),
        of(
            "general, absorbing",
            "g, h",
            SQUARE,
            MESH,
            "equation: {c11: g, c22: h, c: -50*g}",
            OPEN,
            SHOTS),
        of(
            "scattering",
            "g, h",
            SQUARE,
            mesh(3, 6),
            "define: {bump: (abs(x - 0.5) < 0.25)*(abs(y - 0.5) < 0.25)}",
            "equation: {helmholtz: {wavenumber: 6*sqrt(1 + bump*g), density: 1 + bump*h, background: 6, incident: exp(6*i*x)}}",
            "boundary: {ymin: {total: {neumann: 0}}, all: absorbing}"),
        of(
            "periodic",
            "g, h, a",
            SQUARE,
            MESH,
            DENSITY,
            SHOTS,
            "boundary: {xmin: {periodic: {phase: a}}, xmax: periodic, all: absorbing}"),
        of(
            "only neumann sides",
            "g, a",
            SQUARE,
            mesh(2, 12),
            "equation: {diffusion: a + 1 + g/100}, boundary: {all: {neumann: 0}}",
            "sources: {points: [[0.3, 0.3], [0.7, 0.8]], amplitudes: [1, -1], together: true}"),
        of(
            "dipoles by a jump",
            "g, h",
            SQUARE,
            MESH,
            "equation: {diffusion: 'if(y < 0.5, g, 3*h)', c: -9}",
            CLOSED,
            "sources: {points: [[0.3, 0.45], [0.7, 0.6]], dipole: [1, 2]}"),
        of(
            "mapped",
            "g, h, a",
            "domain: {s: [0, 1], t: [0, 1], map: {x: s*(1.1 + a*t/4) - 0.02, y: t + a*s*s/9}}",
            MESH,
            GENERAL,
            WALLS.replace("xm", "sm").replace("ym", "tm"),
            SHOTS),
        of(
            "hanging nodes",
            "g, h",
            SQUARE,
            "mesh: {leaves: 2, order: 6, refine: [{at: [0.2, 0.2], levels: 2}]}",
            DENSITY,
            WALLS,
            SHOTS),
        of(
            "axisymmetric",
            "g, h",
            "domain: {x: [0, 1], y: [0, 1], axisymmetric: true}",
            MESH,
            DENSITY,
            "boundary: {ymin: {neumann: 0}, all: absorbing}",
            "sources: [[0, 0.3], [0.6, 0.7]]"),
        of(
            "a fitted rod",
            "g, h",
            SQUARE,
            mesh(3, 4),
            ROD,
            "equation: {helmholtz: {wavenumber: 5/g, density: h + 2*rod}}",
            OPEN,
            SHOTS),
        of(
            "a fitted rod, symmetric",
            "g",
            SQUARE,
            mesh(3, 4),
            ROD,
            "equation: {helmholtz: {wavenumber: 3/g, density: 1 + 2*rod}}",
            CLOSED,
            MANY),
        of(
            "a disc's centre",
            "g, h",
            "domain: {s: [0, 1.3], t: [0, 2*pi], map: {x: s*cos(t), y: s*sin(t)}}",
            MESH,
            "equation: {diffusion: g, c: h}, load: 1",
            "boundary: {tmin: periodic, tmax: periodic, all: {dirichlet: x}}"),
        of(
            "a rod that moves",
            "a, b, g",
            SQUARE,
            mesh(3, 5),
            ROD,
            "equation: {helmholtz: {wavenumber: 3*g + rod}}",
            "boundary: {xmin: absorbing, all: {neumann: 0}}",
            SHOTS),
        of(
            "a hole with corners that move",
            "a, b",
            "domain: {x: [0, 1], y: [0, 1], remove: [{shape: hole}]}",
            mesh(3, 5),
            "shapes: {hole: {polygon: [[0.2, 0.2], [a, 0.15], [0.3, 0.4 + b]]}}",
            "equation: {diffusion: g}, load: 1",
            CLOSED),
        of(
            "a wavy layer and a side that move",
            "a, b",
            "domain: {x: [0, 1 + b], y: [0, 1]}",
            mesh(3, 5),
            "equation: {diffusion: 'if(y < 0.27 + a*sin(4*x)/5, 1, 4)'}, load: 1",
            CLOSED),
        of(
            "a layer that moves",
            "a",
            SQUARE,
            mesh(3, 6),
            "equation: {diffusion: 'if(y < a, 1, 4)'}",
            CLOSED,
            "load: 1"),
        of(
            "a sweep",
            "g, a",
            SQUARE,
            MESH,
            "sweep: {f: [1, 1.4], w: [1, 2]}, equation: {helmholtz: {frequency: f + a, velocity: g}}, load: w*a",
            CLOSED),
        of(
            "tiles",
            "g, h",
            SQUARE,
            mesh(4, 6),
            GENERAL,
            WALLS,
            SHOTS,
            "solver: {task_memory: 64k}"),
        of(
            "compression",
            "g",
            SQUARE,
            mesh(6, 8),
            WAVES,
            CLOSED,
            SHOTS,
            "solver: {compression: 1e-14}"),
        of(
            "a refined mesh",
            "g",
            SQUARE,
            "mesh: {tolerance: 1e-2, order: 6}",
            WAVES,
            CLOSED,
            SHOTS));
  }

  static Field rough(long seed, double mean, double spread) {
    Random random = new Random(seed);
    double[][] values = new double[6][7];
    for (double[] column : values) {
      Arrays.setAll(column, j -> mean + spread * (random.nextDouble() - 0.5));
    }
    return Field.sampled(values, 0.02, -0.05, 0.19, 0.18);
  }

  /** With the grids g, h and z, of which the last is 0, and the numbers a and b. */
  static Problem problem(String unknown, String entries, Path folder) throws IOException {
    Path file = folder.resolve("problem.yaml");
    Files.writeString(
        file, "{%s, %s, inversion: {unknown: [%s]}}".formatted(entries, POINTS, unknown));
    return Problem.builder(file.toString())
        .define("g", rough(1, 1, 0.4))
        .define("h", rough(2, 1.2, 0.5))
        .define("z", rough(3, 0, 0))
        .define("a", 0.46)
        .define("b", 0.21)
        .build();
  }

  private static double[] random(Random random, int size) {
    return random.doubles(size, -1, 1).toArray();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] * b[k]).sum();
  }

  private static double[] flat(SurveyData data) {
    return Stream.of(data.real(), data.imaginary())
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static double[] plus(double[] a, double factor, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] + factor * b[k]).toArray();
  }

  private static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  static void assertExactDerivatives(Inversion inversion) {
    Random random = new Random(7);
    double[] start = inversion.start();
    double[] direction = random(random, start.length);
    double[] data;
    double[] change;
    try (Linearization at = inversion.at(start)) {
      SurveyData values = at.data();
      data = flat(values);
      change = flat(at.jacobianTimes(direction));
      Supplier<double[][]> part =
          () ->
              Arrays.stream(values.real())
                  .map(row -> random(random, row.length))
                  .toArray(double[][]::new);
      SurveyData residual = SurveyData.of(part.get(), part.get());
      double scale = norm(change) * norm(flat(residual));
      assertEquals(
          dot(change, flat(residual)) / scale,
          dot(direction, at.adjointTimes(residual)) / scale,
          1e-10,
          "dot product");
    }
    double[] remainders = new double[2];
    for (int k = 0; k < remainders.length; k++) {
      double step = k == 0 ? 3e-4 : 3e-5;
      try (Linearization at = inversion.at(plus(start, step, direction))) {
        remainders[k] = norm(plus(plus(flat(at.data()), -1, data), -step, change));
      }
    }
    assertEquals(
        2,
        Math.log10(remainders[0] / remainders[1]),
        0.05,
        "order of the Taylor remainder " + Arrays.toString(remainders) + " of " + norm(change));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("quick")
  void derivativesAreExact(String name, String unknown, String entries, @TempDir Path folder)
      throws IOException {
    assertExactDerivatives(
        Hps.on(TestSpark.context()).inversion(problem(unknown, entries, folder)));
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}")
  @MethodSource("others")
  void derivativesAreExactInEveryKindOfProblem(
      String name, String unknown, String entries, @TempDir Path folder) throws IOException {
    derivativesAreExact(name, unknown, entries, folder);
  }

  @Test
  void aStoreServesTheStartingModel(@TempDir Path folder) throws IOException {
    Problem problem =
        problem("g, h", String.join(", ", SQUARE, MESH, GENERAL, WALLS, SHOTS), folder);
    Hps hps = Hps.on(TestSpark.context());
    String store = folder.resolve("store").toString();
    hps.store(problem, store);
    assertExactDerivatives(hps.inversion(problem).withStore(store));
  }

  /** For u = r^2 - x^2 - y^2 in a disc of radius r, which has the derivative 2 r everywhere. */
  @Test
  void theDerivativeByARadiusIsTheTrueOne() {
    Problem disc =
        Solves.problem(
            "define: {r: 0.5}, shapes: {disc: {circle: {center: [0, 0], radius: r}}}, domain: {shape: disc}",
            mesh(2, 12),
            "equation: {c11: 1, c22: 1}, load: 4",
            CLOSED,
            "output: {points: [[0.1, 0.2], [-0.3, 0.39]]}, inversion: {unknown: r}");
    try (Linearization at = Hps.on(TestSpark.context()).inversion(disc).at(new double[] {0.5})) {
      assertArrayEquals(new double[] {1, 1}, at.jacobianTimes(new double[] {1}).real()[0], 1e-6);
    }
  }
}
