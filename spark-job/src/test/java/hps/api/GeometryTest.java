package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.IMPEDANCE;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.planeWave;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Solves.Outcome;
import hps.error.BadInputException;
import hps.internal.numerics.special.Bessel;
import hps.problem.Points;
import hps.problem.Problem;
import hps.testing.Launcher;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class GeometryTest {
  private static final String RADIATING =
      "define: {u: 'hankel1(0, 20*hypot(x - 0.2, y - 0.1))'}, equation: {helmholtz: {wavenumber: 20}}, exact: u";

  static Stream<Arguments> problems() {
    return Stream.of(
            "domain: {x: [-0.3, 0.7], y: [-0.4, 0.6], remove: [{x: [0.03, 0.4], y: [-0.1, 0.26], boundary: {dirichlet: u}}]}, "
                + RADIATING
                + ", boundary: {all: absorbing}, "
                + mesh(6, 20),
            "domain: {s: [1, 1.5], t: [0, 2*pi], map: {x: s*cos(t), y: -0.8*s*sin(t)}}, "
                + RADIATING
                + ", boundary: {smin: {dirichlet: u}, smax: absorbing, tmin: periodic, tmax: periodic}, "
                + mesh("[1, 16]", 20),
            "domain: {s: [0, 1], t: [0, 1], map: {x: s, y: t - 0.2 + (1 - t)*0.06*sin(7*s)}}, "
                + RADIATING.replace("'hankel1", "'i/4*hankel1")
                + ", sources: {points: [[0.2, 0.1]]}, boundary: {all: absorbing}, "
                + mesh(4, 20),
            "domain: {s: [0, 1], t: [0, 1], map: {x: s + 2*t, y: t + 0.05*sin(3*s)}}, "
                + planeWave(8)
                + ", "
                + IMPEDANCE
                + ", "
                + mesh(4, 18),
            SQUARE
                + ", "
                + planeWave(20)
                + ", mesh: {leaves: [3, 4], order: 16, refine: [{at: [1, 0.7], levels: 2}]}, exact: u,"
                + " boundary: {xmin: {periodic: {phase: 12}}, xmax: periodic, ymin: {dirichlet: u}, ymax: absorbing}",
            SQUARE
                + ", "
                + planeWave(8)
                + ", mesh: {leaves: 3, order: 12, refine: [{at: [0.3, 0.7], levels: 30}]}, "
                + IMPEDANCE,
            SQUARE
                + ", define: {a: 'if(x < 0.5, 1, 1000)', u: (x - 0.5)*y/a}, equation: {diffusion: a}, "
                + DIRICHLET
                + ", "
                + mesh("[4, 2]", 8),
            // A wave at normal incidence on a tenfold density: 9/11 of it is reflected.
            SQUARE
                + ", define: {u: 'if(x < 0.5, exp(12*i*(x - 0.5)) + 9/11*exp(-12*i*(x - 0.5)), 20/11*exp(12*i*(x - 0.5)))'},"
                + " equation: {helmholtz: {wavenumber: 12, density: 'if(x < 0.5, 1, 10)'}}, exact: u,"
                + " boundary: {all: {neumann: 0}, xmin: {dirichlet: u}, xmax: absorbing}, "
                + mesh(4, 14))
        .flatMap(problem -> Stream.of(Arguments.of("dtn", problem), Arguments.of("iti", problem)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void holesMapsPeriodsJumpsAndRefinementMeetClosedForms(String maps, String problem) {
    assertEquals(0, solve(problem, "solver: {maps: " + maps + "}").error(), 1e-9);
  }

  @Test
  void aSoundSoftDiscScattersAsItsBesselSeriesSays() {
    try (Solver solver = build(Problem.read(Launcher.ROOT.resolve("conf/examples/disc.yaml")))) {
      Values u = solver.solve().valuesOnGrid(15, 15);
      double[] x = u.x();
      double[] y = u.y();
      for (int k = 0; k < x.length; k++) {
        double r = Math.hypot(x[k], y[k]);
        if (r < 1 - 1e-6 || r > 3.5 + 1e-6) {
          assertTrue(Double.isNaN(u.re(0)[k]), "outside the domain at " + r);
        } else if (r > 1 + 1e-6 && r < 3.5 - 1e-6) {
          Complex total = Complex.ofCis(12 * x[k]);
          for (int n = 0; n < 45; n++) {
            Complex term =
                Bessel.hankel1(n, 12 * r)
                    .divide(Bessel.hankel1(n, 12.0))
                    .multiply(Complex.ofCis(n * Math.PI / 2));
            total =
                total.subtract(
                    term.multiply(
                        (n == 0 ? 1 : 2)
                            * Bessel.j(n, 12.0)
                            * Math.cos(n * Math.atan2(y[k], x[k]))));
          }
          assertEquals(0, total.subtract(Complex.ofCartesian(u.re(0)[k], u.im(0)[k])).abs(), 1e-10);
        }
      }
    }
  }

  @Test
  void anLShapeHasGopalAndTrefethensValue() {
    try (Solver solver =
        build(
            "domain: {x: [0, 2], y: [0, 2], remove: [{x: [1, 2], y: [1, 2]}]}",
            "mesh: {leaves: 8, order: 14, refine: [{at: [1, 1], levels: 20}]}",
            "equation: {c11: 1, c22: 1}, boundary: {all: {dirichlet: x^2}}")) {
      Solution u = solver.solve();
      assertEquals(1.0267919261073, u.valuesAt(Points.of(0.99, 0.99)).re(0)[0], 1e-8);
      assertThrows(BadInputException.class, () -> u.valuesAt(Points.of(1.5, 1.5)));
    }
  }

  private static final String FRONT =
      """
      define: {r: 'hypot(x + 0.05, y + 0.05)', z: 200*r - 140, u: atan(z)},
      equation: {c11: 1, c22: 1}, load: 80000*z/(1 + z^2)^2 - 200/(r*(1 + z^2))""";

  @Test
  void aToleranceIsMetWithAFifthOfTheUniformUnknowns() {
    Outcome adapted = solve(FRONT, SQUARE, DIRICHLET, "mesh: {order: 10, tolerance: 1e-5}");
    assertTrue(adapted.error() <= 1e-5 && adapted.estimate() <= 1e-5, adapted.toString());
    int leaves = (int) Math.ceil(Math.sqrt(5.0 * (double) adapted.unknowns()) / 10);
    Outcome uniform = solve(FRONT, SQUARE, DIRICHLET, mesh(leaves, 10));
    assertTrue(uniform.error() > adapted.error(), uniform + " against " + adapted);
  }

  @Test
  void aLoadBetweenTheNodesIsFound() {
    String peak =
        "define: {r: (x - 0.31)^2 + (y - 0.43)^2, u: exp(-1e5*r)}, equation: {c11: 1, c22: 1}, load: (4e5 - 4e10*r)*u";
    assertEquals(
        0, solve(peak, SQUARE, DIRICHLET, "mesh: {order: 12, tolerance: 1e-6}").error(), 1e-6);
  }

  @Test
  void aCapOnRefinementIsReported() {
    List<String> warnings =
        solve(FRONT, SQUARE, DIRICHLET, "mesh: {order: 6, tolerance: 1e-9, max_leaves: 60}")
            .warnings();
    assertTrue(warnings.get(0).contains("mesh.max_leaves"), warnings.toString());
  }
}
