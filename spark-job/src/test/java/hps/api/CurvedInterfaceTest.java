package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Boundary;
import hps.problem.Field;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.problem.Side;
import hps.testing.Launcher;
import hps.testing.TestSpark;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shapes, curved interfaces and mesh files, against closed forms. */
class CurvedInterfaceTest {
  private static final String BOX = "domain: {x: [-1, 1], y: [-1, 1]}";

  /** A disc of conductivity 10 in a uniform field. */
  private static final String INCLUSION =
      "shapes: {core: {circle: {center: [0, 0], radius: 0.5}}}, define: {u: 'if(core, 2*x/11, x - 9/44*x/(x^2 + y^2))'}, equation: {diffusion: 'if(core, 10, 1)'}";

  @ParameterizedTest
  @ValueSource(strings = {"maps: dtn", "maps: iti", "compression: 1e-12", "task_memory: 64k"})
  void aDiscThatTouchesTheLatticeHasAllItsDigits(String solver) {
    String refined =
        "mesh: {leaves: 4, order: 12, refine: [{at: [0.5, 0], levels: 2}, {at: [0, 0], levels: 2}]}";
    assertAccurate(solve(BOX, refined, INCLUSION, DIRICHLET, "solver: {" + solver + "}"), 1e-7);
  }

  /** The solution is zero on the curve, and its flux is that of a smooth function. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      y - 0.3*sin(3*x)   | -2.7*sin(3*x) | x: [-1, 1], y: [-1, 1]
      x^2 + y^2 - 1      | -4            | x: [-1, 1], y: [-1, 1]
      x^2 - y^2          | 0             | x: [-1, 1], y: [-1, 1]
      x + 2*y - 2        | 0             | s: [0.5, 2], t: [0, pi/2], map: {x: s*cos(t), y: s*sin(t)}
      """)
  void theFluxIsContinuousAcrossAComparison(String function, String load, String domain) {
    assertAccurate(
        solve(
            "domain: {" + domain + "}",
            mesh(3, 14),
            "define: {f: "
                + function
                + ", a: 'if(f < 0, 1, 50)', u: f/a}, equation: {diffusion: a}, load: "
                + load,
            DIRICHLET),
        1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-2", "1e-5"})
  void anInsulatingCoatOfAnyThinnessIsFelt(String thickness) {
    String coat =
        "define: {r2: x^2 + y^2, a: 0.5, b: a + "
            + thickness
            + ", s: 10*(b - a), p: (1 + 1/s)/2, m: (1 - 1/s)/2*a^2, v: p + m/b^2, f: s*(p - m/b^2),"
            + " u: 'x*if(r2 < a^2, 1, if(r2 < b^2, p + m/r2, (v + f)/2 + (v - f)/2*b^2/r2))'}, equation: {diffusion: 'if(a^2 < r2 < b^2, s, 1)'}";
    assertAccurate(solve(BOX, mesh(3, 14), coat, DIRICHLET), 1e-7);
  }

  @Test
  void anAnisotropicOperatorWithADriftKeepsItsDigits() {
    assertAccurate(
        solve(
            BOX,
            mesh(3, 14),
            "define: {u: exp(x + y/2), c: 'if(x^2 + y^2 < 0.3, 3, 1)'}, equation: {c11: c, c22: 2, c12: 0.5, c1: y}, load: (y - c - 1)*u",
            "exact: u, boundary: {all: {dirichlet: u}, xmax: {neumann: u}}"),
        1e-7);
  }

  /** The medium jumps by next to nothing, so that the mesh has patches and the field is known. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x: [-1, 1], y: [-1, 1] | y < x           | circle: {center: [0, 0], radius: 1}
      shape: d               | 0               | circle: {center: [0, 0], radius: 1}
      shape: d               | 0               | polygon: [[-1, -0.5], [1.2, -0.4], [0, 1]]
      shape: d               | 0               | curve: {x: 1.2*cos(t), y: 0.8*sin(t)}
      """)
  void aSourceRadiatesFreelyThroughAnyConvexBoundary(String domain, String test, String shape) {
    assertAccurate(
        solve(
            "domain: {" + domain + "}, shapes: {d: {" + shape + "}}",
            mesh(3, 14),
            "equation: {helmholtz: {wavenumber: '6*if(" + test + ", 1 + 1e-14, 1)'}}",
            "sources: [[0.3, -0.1]], exact: 'i/4*hankel1(0, 6*hypot(x - 0.3, y + 0.1))', boundary: {all: absorbing}"),
        1e-7);
  }

  @Test
  void aSlantedInterfaceCrossesPeriodicSidesAndEntersALayer() {
    assertAccurate(
        solve(
            BOX,
            mesh(3, 14),
            "define: {u: exp(i*(3*x + 4*y))}, equation: {helmholtz: {wavenumber: '5*if(x + 0.3*y < 0.8, 1 + 1e-14, 1)'}}, exact: u",
            "boundary: {xmin: {periodic: {phase: 6}}, xmax: periodic, ymin: {dirichlet: u}, ymax: absorbing}"),
        1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0})
  void aSourceAtASlantedInterfaceHasItsImage(double distance) {
    String images =
        "define: {n: 0.6*x + 0.8*y - 0.1, d: "
            + distance
            + ", near: 'log(hypot(x - 0.06 + 0.6*d, y - 0.08 + 0.8*d))',"
            + " far: 'log(hypot(x - 0.06 - 0.6*d, y - 0.08 - 0.8*d))', u: '-if(n < 0, near - 0.6*far, 0.4*near)/(2*pi)'}";
    try (Solver solver =
        build(
            BOX,
            mesh(2, 10),
            images,
            "equation: {diffusion: 'if(n < 0, 1, 4)'}, sources: [[0.06 - 0.6*d, 0.08 - 0.8*d]], boundary: {all: {dirichlet: u}}")) {
      Values miss =
          solver
              .solve()
              .minus(solver.field(Field.of("u")))
              .valuesAt(Points.along(0.05, 0.07, 0.07, 0.1, 4));
      assertArrayEquals(new double[4], miss.re(0), 1e-6);
    }
  }

  @Test
  void aToleranceFindsThePolygonsCorner() {
    assertAccurate(
        solve(
            "domain: {shape: p}, shapes: {p: {polygon: [[0, 0], [1, 0], [0.8, 1], [-1, 0.9], [-0.9, -1], [0, -1]]}}, mesh: {tolerance: 1e-4, order: 8}",
            "define: {u: 'hypot(x, y)^(2/3)*sin(2/3*(atan2(-x - y, y - x) + 3*pi/4))'}, equation: {diffusion: 1}",
            DIRICHLET),
        1e-3);
  }

  @Test
  void aFittedMeshIsStoredAndItsBoundaryMapIsThatOfADisc(@TempDir Path store) {
    Problem ring =
        Problem.builder()
            .circles("outer", Points.of(0, 0), 1)
            .domain("outer")
            .leaves(2, 2)
            .order(12)
            .laplace()
            .boundary(Side.ALL, Boundary.dirichlet("x*y"))
            .exact("x*y")
            .build();
    Hps.on(TestSpark.context()).build(ring, store.toString()).close();
    try (Solver opened = Hps.on(TestSpark.context()).build(ring, store.toString())) {
      Solution u = opened.solve();
      assertEquals(0, u.error().orElseThrow(), 1e-8);
      assertEquals(0.8, u.valuesAt(Points.of(0.6, 0.8), true).dx().re(0)[0], 1e-6);
      assertEquals(Math.PI, opened.field(Field.of(1)).integral()[0].re(), 1e-10);
      assertTrue(Double.isNaN(u.valuesOnGrid(3, 3).re(0)[0]));
      assertEquals(opened.leaves(), opened.leafOutlines().size());
      BoundaryMap map = opened.dirichletToNeumann();
      double[] x = map.x();
      double[] matrix = (double[]) map.realMatrix().data();
      for (int row = 0; row < x.length; row += 7) {
        int own = row;
        assertEquals(
            x[row],
            IntStream.range(0, x.length).mapToDouble(k -> matrix[own + k * x.length] * x[k]).sum(),
            1e-6);
      }
    }
  }

  @Test
  void aMeshFileGivesItsSidesAndMaterials() {
    ProblemBuilder muffler =
        Problem.builder()
            .meshFile(Launcher.ROOT.resolve("conf/examples/muffler.msh").toString())
            .order(8)
            .define("u", "exp(x)*cos(y)")
            .diffusion(Field.of(1))
            .reaction(Field.of("3*lining"))
            .load("3*lining*u")
            .exact("u")
            .boundary(Side.ALL, Boundary.dirichlet("u"))
            .boundary("wall", Boundary.neumann("nx*u - ny*exp(x)*sin(y)"));
    try (Solver solver = build(muffler.build())) {
      assertEquals(0, solver.solve().error().orElseThrow(), 1e-6);
      assertArrayEquals(
          new double[] {3, 0},
          solver.medium().valuesAt(Points.of(new double[][] {{0.5, -0.15}, {0.5, 0.1}})).re(0));
    }
    assertTrue(
        assertThrows(
                BadInputException.class,
                () ->
                    build(
                        muffler
                            .reaction(Field.of(-9))
                            .boundary("wall", Boundary.absorbing())
                            .build()))
            .getMessage()
            .contains("concave"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      polygon: [[0, 0], [1, 1], [1, 0], [0, 1]]  | intersects itself near (0.5000, 0.5000)
      polygon: [[0, 0], [0.5, 0.5], [1, 1]]      | empty
      polygon: [[0, 0], [1, 1]]                  | empty
      curve: {x: sin(2*t), y: sin(t)}            | intersects itself
      curve: {x: cos(2*t), y: sin(2*t)}          | intersects itself
      curve: {x: t/7, y: sin(t)}                 | not closed
      curve: {x: cos(t)^3, y: sin(t)^3}          | cusp
      circle: {center: [0, 0], radius: 0}        | empty
      circle: {centers: [], radius: 1}           | empty
      circle: {center: [5, 0], radius: 1}        | outside the domain
      ellipse: 1                                 | unknown key
      """)
  void aBadShapeIsRefusedByName(String shape, String words) {
    String message =
        assertThrows(
                BadInputException.class,
                () ->
                    problem(
                        BOX,
                        mesh(2, 4),
                        "shapes: {s: {"
                            + shape
                            + "}}, equation: {diffusion: 1 + s}, boundary: {all: {dirichlet: 0}}"))
            .getMessage();
    assertTrue(message.contains("shapes.s") && message.contains(words), message);
  }
}
