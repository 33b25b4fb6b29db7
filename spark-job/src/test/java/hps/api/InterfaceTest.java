package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Solves.Outcome;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.input.reader.StudyReader;
import hps.problem.Boundary;
import hps.problem.Field;
import hps.problem.Problem;
import hps.problem.Side;
import hps.testing.TestSpark;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Media that jump on straight lines, against closed forms. */
class InterfaceTest {
  private static final String WALL =
      "define: {a: 'if(x < 0.37, 1, 100)', u: (x - 0.37)*y/a}, equation: {diffusion: a}";

  /**
   * A film of thickness d at y = 0.3, lit at an angle; r, t, f and b are the amplitudes of the
   * waves.
   */
  private static String film(String eps, String density, double thickness) {
    return ("define: {k: 10, d: %s, eps: '%s', rho: '%s', p: 0.6*k, m: 0.8*k, n: sqrt(k^2*eps - p^2 + 0*i),"
            + " g: (m - n/rho)/(m + n/rho), e: exp(2*i*n*d), r: g*(1 - e)/(1 - g^2*e), f: (1 + g)/(1 - g^2*e), b: -g*e*f,"
            + " t: (1 - g)*f*exp(i*n*d), z: y - 0.3, in: 0 < z < d},"
            + " equation: {helmholtz: {wavenumber: 'k*sqrt(if(in, eps + 0*i, 1))', density: 'if(in, rho, 1)', background: k, incident: exp(i*(p*x + m*z))}},"
            + " exact: 'exp(i*p*x)*if(z < 0, exp(i*m*z) + r*exp(-i*m*z), if(in, f*exp(i*n*z) + b*exp(-i*n*z), t*exp(i*m*(z - d))))',"
            + " boundary: {xmin: {periodic: {phase: p}}, xmax: periodic, all: absorbing}")
        .formatted(thickness, eps, density);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "solver: {maps: dtn}",
        "solver: {maps: iti}",
        "solver: {compression: 1e-12}",
        "solver: {task_memory: 1k}"
      })
  void aWallOfTwoMaterialsHasAllItsDigits(String solver) {
    assertAccurate(solve(SQUARE, mesh(4, 8), WALL, DIRICHLET, solver), 1e-10);
  }

  @Test
  void withoutFittingTheWallIsPoorAndSaysSoUnlessALineIsGiven() {
    Outcome plain = solve(SQUARE, "mesh: {leaves: 4, order: 8, fit: false}", WALL, DIRICHLET);
    assertTrue(plain.error() > 1e-3 && !plain.warnings().isEmpty(), plain.toString());
    assertAccurate(
        solve(
            SQUARE, "mesh: {leaves: 4, order: 8, fit: false, lines: {x: [0.37]}}", WALL, DIRICHLET),
        1e-10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -11.7 + 1.3*i | 1             | 1e-3 | auto
      -11.7 + 1.3*i | -11.7 + 1.3*i | 1e-3 | auto
      -11.7 + 1.3*i | -11.7 + 1.3*i | 0.05 | iti
      -5            | -5            | 0.05 | auto
      1             | 7.8           | 0.2  | auto
      1e3           | 1             | 1e-4 | auto
      """)
  void aFilmReflectsAsAiryFound(String eps, String density, double thickness, String maps) {
    String refined = "mesh: {leaves: 3, order: 16, refine: [{at: [0.4, 0.3], levels: 1}]}";
    assertAccurate(
        solve(SQUARE, refined, film(eps, density, thickness), "solver: {maps: " + maps + "}"),
        1e-8);
  }

  @Test
  void aSheetOfLoadIsFollowedForEachSweptPlace() {
    assertAccurate(
        solve(
            SQUARE,
            mesh(2, 6),
            "equation: {c11: 1, c22: 1}, sweep: {p: [0.21, 0.68]}, load: '2e4*(p < y < p + 1e-4)'",
            "define: {p: 0, u: '1e4*(max(y - p - 1e-4, 0)^2 - max(y - p, 0)^2)'}",
            DIRICHLET),
        1e-7);
  }

  @Test
  void aSourceBesideAnInterfaceHasItsImage() {
    String images =
        "define: {near: 'log(hypot(x - 0.2, y - 0.46))', far: 'log(hypot(x - 0.54, y - 0.46))', u: '-if(x < 0.37, near - 0.6*far, 0.4*near)/(2*pi)'}";
    assertAccurate(
        solve(
            SQUARE,
            mesh(8, 16),
            images,
            "equation: {diffusion: 'if(x < 0.37, 1, 4)'}, sources: {points: [[0.2, 0.46]]}",
            DIRICHLET),
        1e-8);
  }

  @Test
  void aStoreOpensWithTheMeshThatItHas(@TempDir Path store) {
    Problem fitted = problem(SQUARE, mesh(1, 8), WALL, DIRICHLET);
    Hps.on(TestSpark.context())
        .build(fitted.toBuilder().fit(false).build(), store.toString())
        .close();
    try (Solver opened = Hps.on(TestSpark.context()).build(fitted, store.toString());
        Solver fresh = build(fitted)) {
      assertEquals(List.of(1L, 2L), List.of(opened.leaves(), fresh.leaves()));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      (y - 0.75)^2 < (x - 0.25)^3      | near (0.2500, 0.7500) has a cusp
          abs(y - x) < 3e-11               | too thin for a leaf
      floor(200*x) + floor(200*y)      | more than 16384 cells
      0.3 < y < 0.3 + 1e-12            | y = 0.3000 is too thin
      """)
  void whatIsNotFollowedIsReported(String reaction, String words) {
    Problem problem =
        problem(
            SQUARE,
            mesh(2, 4),
            "equation: {c11: 1, c22: 1, c: '" + reaction + "'}, boundary: {all: {dirichlet: 0}}");
    assertTrue(warnings(problem).toString().contains(words), warnings(problem).toString());
    assertEquals(List.of(), warnings(problem.toBuilder().fit(false).build()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      if(y < 0.4 + x/9, 1, 3) | absorbing               | the density varies along
      1                 | {total: {dirichlet: 2}} | a wall that scatters
      """)
  void aScattererThatGoesOnBeyondAnAbsorbingSideIsReported(
      String density, String floor, String words) {
    Outcome outcome =
        solve(
            SQUARE,
            mesh(2, 12),
            "equation: {helmholtz: {wavenumber: 5, background: 5, incident: exp(-5*i*y), density: '"
                + density
                + "'}}",
            "boundary: {all: absorbing, ymin: " + floor + "}");
    assertTrue(
        outcome.warnings().toString().contains("boundary.xmin: " + words), outcome.toString());
  }

  @Test
  void aRobinConditionOnTheTotalFieldGivesItsReflection() {
    Problem problem =
        problem(
            SQUARE,
            mesh(3, 16),
            "define: {w: exp(i*(6*x - 8*y))}, exact: w + (8*i + 3)/(8*i - 3)*exp(i*(6*x + 8*y))",
            "equation: {helmholtz: {wavenumber: 10, background: 10, incident: w}}, boundary: {xmin: {periodic: {phase: 6}}, xmax: periodic, all: absorbing}");
    Boundary floor = Boundary.robin(Field.of(3), Field.of(1), Field.of(0)).total();
    try (Solver solver = build(problem.toBuilder().boundary(Side.YMIN, floor).build())) {
      assertEquals(0, solver.solve().error().orElseThrow(), 1e-9);
    }
  }

  private static List<String> warnings(Problem problem) {
    return Discretization.of(StudyReader.studyOf(problem).variants().get(0).operator()).warnings();
  }
}
