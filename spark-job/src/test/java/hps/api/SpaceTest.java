package hps.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.runtime.output.RunSummary;
import hps.problem.Problem;
import hps.testing.Runs;
import hps.testing.Runs.Results;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems in three dimensions, against closed forms and symmetries. */
class SpaceTest {
  private static final String CUBE = "domain: {x: [0, 1], y: [0, 1], z: [0, 1]}";

  private static final String GENERAL =
      """
      define: {u: exp(x)*sin(2*y + z), v: exp(x)*cos(2*y + z), a: 2 + sin(x*y), b: x*z/5, d: 1 + z^2}
      equation: {c11: a, c22: d, c33: 2 - y, c12: b, c13: y/4, c23: -0.2, c1: 3*y, c2: -z, c3: x, c: 1 + x*y}
      load: (4*d - a + 2 - y - 0.8 + 3*y + 1 + x*y)*u + (x - 2*z - 4*b - y/2)*v
      boundary:
        all: {dirichlet: u}
        xmin: {neumann: -u}
        ymax: {robin: {a: 2, b: 1, value: 2*u + 2*v}}
        zmax: [{neumann: nz*v, where: x < 0.5}, {dirichlet: u}]
      exact: u""";

  private static Problem problem(String... entries) {
    return Problem.parse(String.join("\n", entries));
  }

  private static Results solve(String... entries) {
    return Runs.solve(TestSpark.context(), problem(entries), null, false);
  }

  private static RunSummary summary(String... entries) {
    return solve(entries).summary();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dtn", "iti"})
  void allTenCoefficientsAndEveryKindOfWallConvergeSpectrally(String maps) {
    String solver = "solver: {maps: " + maps + "}";
    RunSummary coarse = summary(CUBE, GENERAL, solver, "mesh: {leaves: [2, 2, 1], order: 4}");
    RunSummary fine = summary(CUBE, GENERAL, solver, "mesh: {leaves: [2, 2, 1], order: 7}");
    assertEquals(maps, fine.maps());
    assertEquals(0, fine.error(), 1e-7);
    assertTrue(coarse.error() > 300 * fine.error(), coarse + " " + fine);
    for (RunSummary run : List.of(coarse, fine)) {
      assertTrue(
          run.errorEstimate() > run.error() / 3 && run.errorEstimate() < 100 * run.error(),
          run.toString());
    }
  }

  @Test
  @Tag("slow")
  void wavesInAVariableMediumAreTheSameOnTiles() {
    String waves =
        """
        define: {u: sin(4*x + 5*y + 6*z), c: -77*(1 + sin(x + 2*y*z)/10)}
        mesh: {leaves: [4, 3, 3], order: 8}
        equation: {diffusion: 1, c: c}
        load: (77 + c)*u
        boundary: {all: {dirichlet: u}}
        exact: u
        output: {points: [[0.3, 0.6, 0.9]]}""";
    Results whole = solve(CUBE, waves);
    Results tiled = solve(CUBE, waves, "solver: {task_memory: 12m}");
    assertEquals(0, whole.summary().error(), 1e-7);
    assertTrue(tiled.summary().tiledMerges() > 0);
    assertArrayEquals(whole.points().get(0), tiled.points().get(0), 1e-11);
  }

  @Test
  @Tag("slow")
  void compressedFrontsAreSmallerAndRefinementGivesTheSameField(@TempDir Path store) {
    String rest =
        """
        mesh: {leaves: [2, 4, 4], order: 6}
        equation: {diffusion: 1, c: -20*(1 + x*y*z)}
        boundary: {all: {dirichlet: sin(3*x + y - 2*z)}}
        output: {points: [[0.3, 0.6, 0.9]]}""";
    Results dense = solve(CUBE, rest, "solver: {task_memory: 2m}");
    Problem compressed = problem(CUBE, rest, "solver: {task_memory: 2m, compression: 1e-6}");
    for (int builds = 1; builds >= 0; builds--) {
      Results run = Runs.solve(TestSpark.context(), compressed, store.toString(), false);
      assertEquals(builds, run.summary().builds());
      assertTrue(run.summary().tiledMerges() > 0);
      assertTrue(
          (double) run.summary().operatorBytes() < 0.7 * (double) dense.summary().operatorBytes());
      assertArrayEquals(dense.points().get(0), run.points().get(0), 1e-7);
    }
  }

  @Test
  @Tag("slow")
  void aLeafAtItsOwnResonanceIsSolvedWithImpedanceMaps() {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {k: sqrt(6)*pi, u: exp(i*k*(2*x + y + 2*z)/3)}
        mesh: {leaves: [2, 1, 1], order: 10}
        equation: {helmholtz: {wavenumber: k}}
        boundary: {all: {robin: {a: -i*k, b: 1, value: i*k*u*((2*nx + ny + 2*nz)/3 - 1)}}, xmin: {dirichlet: u}}
        exact: u""");
    assertEquals(0, run.error(), 1e-5);
    RunSummary closed =
        summary(
            CUBE,
            """
        define: {k: sqrt(6)*pi, u: cos(k*(2*x + y + 2*z)/3)}
        mesh: {leaves: [2, 1, 1], order: 10}
        equation: {helmholtz: {wavenumber: k}}
        boundary: {all: {dirichlet: u}, xmax: {robin: {a: i, b: 1, value: i*u - 2*k/3*sin(k*(2*x + y + 2*z)/3)}}}
        exact: u""");
    assertEquals("iti", closed.maps());
    assertEquals(0, closed.error(), 1e-5);
  }

  @Test
  void theLatticeFollowsAFlatJumpInTheDiffusion() {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {u: 'x + if(z < 0.37, z, 0.37 + (z - 0.37)/100)', a: 'if(z < 0.37, 1, 100)'}
        mesh: {leaves: 2, order: 4}
        equation: {diffusion: a}
        boundary: {all: {dirichlet: u}}
        exact: u""");
    assertEquals(0, run.error(), 1e-11);
    assertEquals(List.of(), run.warnings());
  }

  /**
   * Fresnel's coefficients are -1/15 and 14/15 here: the slopes over the densities are 2.1/3 and
   * 4/5.
   */
  @ParameterizedTest
  @ValueSource(strings = {"dtn", "iti"})
  void aPlaneWaveOnADenserHalfSpaceIsReflectedAndTransmitted(String maps) {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {lateral: exp(i*(1.2*x + 0.5*y)), k1: 'hypot(1.3, 2.1)', k2: 'hypot(1.3, 4)', d: z - 0.37}
        mesh: {leaves: [1, 1, 2], order: 7}
        equation:
          helmholtz: {wavenumber: 'if(z < 0.37, k1, k2)', density: 'if(z < 0.37, 3, 5)', background: k1, incident: lateral*exp(2.1*i*d)}
        boundary: {xmin: absorbing, xmax: absorbing, ymin: {periodic: {phase: 0.5}}, ymax: periodic, all: absorbing}
        exact: lateral*if(z < 0.37, exp(2.1*i*d) - exp(-2.1*i*d)/15, 14/15*exp(4*i*d))""",
            "solver: {maps: " + maps + "}");
    assertEquals(0, run.error(), 1e-9);
  }

  /** No side absorbs, so the layers' own wave is not known, and the jump scatters. */
  @ParameterizedTest
  @ValueSource(strings = {"dtn", "iti"})
  void aJumpInTheDensityScattersAnIncidentWave(String maps) {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {d: z - 0.37, u: 'exp(1.3*i*x)*if(z < 0.37, exp(2.1*i*d) - exp(-2.1*i*d)/15, 14/15*exp(4*i*d))'}
        mesh: {leaves: [1, 1, 2], order: 9}
        equation:
          helmholtz: {wavenumber: 'hypot(1.3, if(z < 0.37, 2.1, 4))', density: 'if(z < 0.37, 3, 5)', background: 2, incident: exp(2*i*(0.6*y + 0.8*z))}
        boundary: {all: {total: {dirichlet: u}}}
        exact: u""",
            "solver: {maps: " + maps + "}");
    assertEquals(0, run.error(), 1e-7);
  }

  @Test
  void theTotalFieldDoesNotDependOnTheIncidentWaveInADensityThatVariesAndJumps() {
    String rest =
        "mesh: {leaves: [1, 1, 2], order: 8}\ndefine: {u: cos(x + y*z), rho: 'exp(x/2 - z/3)*if(z < 0.37, 3, 5)'}\noutput: {points: [[0.3, 0.6, 0.45]]}";
    double[] total =
        solve(
                CUBE,
                rest,
                "equation: {helmholtz: {wavenumber: 2, density: rho}}",
                "boundary: {all: {dirichlet: u}}")
            .points()
            .get(0);
    double[] split =
        solve(
                CUBE,
                rest,
                "equation: {helmholtz: {wavenumber: 2, density: rho, background: 2, incident: exp(2*i*(0.6*x + 0.8*z))}}",
                "boundary: {all: {total: {dirichlet: u}}}")
            .points()
            .get(0);
    assertArrayEquals(total, split, 1e-6);
  }

  @Test
  void aBlochWaveCrossesPeriodicSides() {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {u: exp(i*(1.3*x + (2*pi - 5)*z) - y), a: exp(y)}
        mesh: {leaves: [1, 2, 3], order: 7}
        equation: {diffusion: a}
        load: a*(1.3^2 + (2*pi - 5)^2)*u
        boundary: {xmin: {periodic: {phase: 1.3}}, xmax: periodic, zmin: periodic, zmax: {periodic: {phase: -5}}, all: {dirichlet: u}}
        exact: u""");
    assertEquals(0, run.error(), 1e-8);
  }

  @Test
  @Tag("slow")
  void aShallowSourceUnderAFreeSurfaceRadiatesThroughAbsorbingSides() {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {r: 'hypot(hypot(x - 0.1, y - 0.5), z - 0.02)', m: 'hypot(hypot(x - 0.1, y - 0.5), z + 0.02)'}
        mesh: {leaves: 2, order: 8}
        equation: {helmholtz: {wavenumber: 9}}
        sources: [[0.1, 0.5, 0.02]]
        boundary: {all: absorbing, zmin: {dirichlet: 0}}
        exact: (exp(9*i*r)/r - exp(9*i*m)/m)/(4*pi)""");
    // At this order the layer reflects about 1e-4.
    assertEquals(0, run.error(), 5e-4);
    assertTrue(run.errorEstimate() > run.error() / 10, run.toString());
  }

  @Test
  @Tag("slow")
  void aSourceNearAPeriodicSideIsTheSumOfItsCopies() {
    Results results =
        solve(
            """
        domain: {x: [0, 1], y: [-2, 2], z: [-2, 2]}
        mesh: {leaves: [2, 5, 5], order: 6}
        equation: {diffusion: 2, c: 72}
        sources: [[0.97, 0.1, 0]]
        boundary: {all: {dirichlet: 0}, xmin: {periodic: {phase: pi}}, xmax: periodic}
        output: {points: [[0.1, 0.2, 0.05]]}""");
    double sum =
        IntStream.rangeClosed(-6, 6)
            .mapToDouble(
                n -> {
                  double r = Math.sqrt(Math.pow(0.87 + n, 2) + 0.0125);
                  return Math.pow(-1, n) * Math.exp(-6 * r) / (8 * Math.PI * r);
                })
            .sum();
    assertEquals(sum, results.points().get(0)[4], 1e-4 * Math.abs(sum));
  }

  @Test
  @Tag("slow")
  void twoSourcesAreReciprocalAcrossAJumpInAVariableMedium() {
    String points = "[[0.3, 0.45, 0.2], [0.6, 0.7, 0.85]]";
    List<double[]> rows =
        solve(
                CUBE,
                """
        mesh: {leaves: 2, order: 7}
        equation: {diffusion: 'if(z < 0.5, 1, 3)', c: -6 - 4*x*y}
        boundary: {all: {dirichlet: 0}, xmin: {neumann: 0}}""",
                "sources: " + points,
                "output: {points: " + points + "}")
            .points();
    assertTrue(rows.get(1)[4] > 1e-3);
    assertEquals(rows.get(1)[4], rows.get(2)[4], 1e-3 * rows.get(1)[4]);
  }

  @Test
  void anIncidentWaveIsPartOfTheResultInASweep() {
    RunSummary run =
        summary(
            CUBE,
            """
        define: {u: exp(i*k*(0.6*y + 0.8*z))}
        sweep: {k: [2, 3]}
        mesh: {leaves: [1, 1, 2], order: 8}
        equation: {helmholtz: {wavenumber: k, background: 1, incident: exp(i*z)}}
        boundary: {all: {total: {dirichlet: u}}, zmax: {total: {neumann: 0.8*i*k*u}}}
        exact: u""");
    assertEquals(2, run.builds());
    assertEquals(0, run.error(), 1e-7);
  }

  @Test
  @Tag("slow")
  void theGridHasZFastestAndThePointsAColumnForIt(@TempDir Path out) throws IOException {
    Hps.on(TestSpark.context())
        .solve(
            problem(
                CUBE,
                """
        mesh: {leaves: 2, order: 3}
        equation: {diffusion: 1}
        boundary: {all: {dirichlet: x + 10*y + 100*z}}
        output: {grid: [2, 3, 5], formats: [vtk, parquet], points: {from: [0, 0, 0], to: [1, 1, 1], count: [1, 1, 2]}}"""),
            out.toString(),
            null,
            false);
    byte[] npy = Files.readAllBytes(out.resolve("grid.npy"));
    assertTrue(new String(npy, 0, 100, StandardCharsets.ISO_8859_1).contains("(1, 2, 3, 5"));
    byte[] vtk = Files.readAllBytes(out.resolve("grid_vtk/case_0000.vti"));
    int values = new String(vtk, StandardCharsets.ISO_8859_1).indexOf("\n_") + 2 + Long.BYTES;
    for (int n = 0; n < 30; n++) {
      int i = n / 15;
      int j = n / 5 % 3;
      double expected = i + 5 * j + 25 * (n % 5);
      assertEquals(
          expected,
          ByteBuffer.wrap(npy).order(ByteOrder.LITTLE_ENDIAN).getDouble(npy.length - 8 * (30 - n)),
          1e-10);
      assertEquals(
          expected,
          ByteBuffer.wrap(vtk)
              .order(ByteOrder.LITTLE_ENDIAN)
              .getDouble(values + 8 * (i + 2 * j + 6 * (n % 5))),
          1e-10);
    }
    List<String> lines = Files.readAllLines(out.resolve("points.csv"));
    assertEquals("case,x,y,z,re,im", lines.get(0));
    assertTrue(lines.get(2).startsWith("0,0.0,0.0,1.0,"), lines.get(2));
    assertEquals(
        0,
        TestSpark.session()
            .read()
            .parquet(out.resolve("grid.parquet").toString())
            .where("abs(re - x - 10*y - 100*z) > 1e-10")
            .count());
    assertTrue(Files.size(out.resolve("grid.png")) > 1000);
  }

  @Test
  void thePlanForetellsTheOperatorsAndRefusesWhatCannotFit() {
    String medium = "equation: {diffusion: 1, c: 1 + x*y*z}\nboundary: {all: {dirichlet: 1}}";
    String mesh = "mesh: {leaves: [3, 2, 5], order: 5}";
    double built = (double) summary(CUBE, medium, mesh).operatorBytes();
    assertEquals(
        built,
        (double) Hps.on(TestSpark.context()).plan(problem(CUBE, medium, mesh)).operatorBytes(),
        0.15 * built);
    String refusal =
        assertThrows(BadInputException.class, () -> solve(CUBE, medium, "mesh: {leaves: 60}"))
            .getMessage();
    assertTrue(refusal.contains("216,000,000 unknowns cannot fit"), refusal);
    String executors =
        refusal.replaceAll(
            ".*--executors (\\d+) --executor-cores 16 --executor-memory 96g --executor-disk 1t.*",
            "$1");
    SparkConf cluster =
        new SparkConf(false)
            .setMaster("yarn")
            .set("spark.executor.instances", executors)
            .set("spark.executor.cores", "16")
            .set("spark.executor.memory", "96g")
            .set("spark.hps.disk", executors + "t");
    Hps.plan(problem(CUBE, medium, "mesh: {leaves: 60}"), cluster).requireRoom();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      shapes: {rod: {circle: {center: [0, 0], radius: 1}}} | shapes: three dimensions have no shapes
      define: {z: 1}                                       | define.z: 'z' is a built-in name
      sources: [[0.5, 0.5]]                                | [[0.3, 0.4, 0.5]]
      output: {points: [[0.5, 0.5, 2]]}                    | (0.5, 0.5, 2) lies outside the domain [0, 1] x [0, 1] x [0, 1]
      sources: [[0.5, 0.5, 0.5]]                           | a point source needs a diffusion
      load: nz                                             | uses the normal
      """)
  void aFaultIsNamed(String entry, String words) {
    String message =
        assertThrows(
                BadInputException.class,
                () ->
                    solve(
                        CUBE,
                        "mesh: {leaves: 1, order: 3}",
                        "equation: {c11: 1, c22: 1, c33: 2}",
                        "boundary: {all: {dirichlet: 0}}",
                        entry))
            .getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void anOperatorThatIsNotEllipticIsRefusedAndACurvedInterfaceIsWarnedOf() {
    String rest = "mesh: {leaves: 1, order: 4}\nboundary: {all: {dirichlet: x}}";
    String message =
        assertThrows(
                BadInputException.class,
                () ->
                    solve(
                        CUBE,
                        rest,
                        "equation: {c11: 1, c22: 1, c33: 1, c12: 0.7, c13: 0.7, c23: -0.7}"))
            .getMessage();
    assertTrue(message.contains("not elliptic"), message);
    List<String> warnings =
        summary(CUBE, rest, "equation: {diffusion: 1 + (x + y + z < 1)}").warnings();
    assertTrue(
        warnings.stream().anyMatch(own -> own.contains("not a plane across an axis")),
        warnings.toString());
  }

  @Test
  void aFileWithoutZMayDefineIt() {
    assertEquals(
        0,
        summary(
                "domain: {x: [0, 1], y: [0, 1]}",
                "define: {z: 2, nz: 3}",
                "mesh: {leaves: 1, order: 4}",
                "equation: {diffusion: 1}",
                "boundary: {all: {dirichlet: z*x + nz}}",
                "exact: 2*x + 3")
            .error(),
        1e-12);
  }
}
