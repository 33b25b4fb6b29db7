package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Points;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Amplitudes, dipoles and the sources of a body of revolution, against Green's functions. */
class SourceKindsTest {
  private static final String OPEN =
      "equation: {helmholtz: {wavenumber: 7}}, boundary: {all: absorbing}";
  private static final String CYLINDER = "domain: {x: [0, 1], y: [0, 1], axisymmetric: true}";

  @Test
  void sourcesFiredTogetherAreOneCaseAndAddUp() {
    String waves =
        "exact: 'i/4*(2*hankel1(0, 7*hypot(x - 0.3, y - 0.4)) - 3*i*hankel1(0, 7*hypot(x - 0.6, y - 0.4)))'";
    assertEquals(
        1,
        problem(
                SQUARE,
                mesh(3, 14),
                OPEN,
                "sources: {points: [[0.3, 0.4], [0.6, 0.4]], together: true}")
            .cases());
    assertAccurate(
        solve(
            SQUARE,
            mesh(3, 14),
            OPEN,
            waves,
            "sources: {points: [[0.3, 0.4], [0.6, 0.4]], amplitudes: [2, -3*i], together: true}"),
        1e-8);
    assertAccurate(
        solve(
            SQUARE,
            mesh(3, 14),
            OPEN,
            waves,
            "sources: {from: [0.3, 0.4], to: [0.6, 0.4], count: 2, amplitudes: 'if(x < 0.5, 2, -3*i)', together: true}"),
        1e-8);
  }

  @Test
  void aDipoleBesideAWallHasItsImage() {
    assertAccurate(
        solve(
            SQUARE,
            mesh(3, 14),
            "equation: {diffusion: 1}, sources: {points: [[0.2, 0.05]], dipole: [0.6, 0.8]}",
            "define: {d: x - 0.2, u: ((0.6*d + 0.8*(y - 0.05))/(d^2 + (y - 0.05)^2) + (0.6*d - 0.8*(y + 0.05))/(d^2 + (y + 0.05)^2))/(2*pi)}",
            "exact: u, boundary: {all: {dirichlet: u}, ymin: {neumann: 0}}"),
        1e-8);
  }

  /** For a = (2 + x)^2, the Green's function is the Laplacian's over (2 + x)(2 + x0). */
  @Test
  void aDipoleInAVaryingDiffusionIsTheDerivativeOfAMonopole() {
    assertAccurate(
        solve(
            SQUARE,
            mesh(3, 14),
            "equation: {diffusion: (2 + x)^2}, sources: {points: [[0.2, 0.4]], dipole: [1, 0]}",
            "define: {r: 'hypot(x - 0.2, y - 0.4)', u: ((x - 0.2)/r^2/2.2 + log(r)/2.2^2)/(2*pi*(2 + x))}",
            DIRICHLET),
        1e-4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      points: [[0, 0.4]]                 | 0.4 | 1             | all: absorbing
      points: [[0, 0]]                   | 0   | 2             | all: absorbing, ymin: {neumann: 0}
      points: [[0, 0.5]], dipole: [0, 1] | 0.5 | (1/r - 7*i)*(y - 0.5)/r | all: absorbing
      """)
  void aSourceOnTheAxisGivesASphericalWave(
      String source, double height, String factor, String sides) {
    assertAccurate(
        solve(
            CYLINDER,
            mesh(2, 14),
            "equation: {helmholtz: {wavenumber: 7}}, sources: {"
                + source
                + "}, boundary: {"
                + sides
                + "}",
            "define: {r: 'hypot(x, y - " + height + ")'}, exact: exp(7*i*r)/(4*pi*r)*" + factor),
        1e-8);
  }

  /** Every point of a ring is equally far from a point on its axis. */
  @ParameterizedTest
  @ValueSource(strings = {"", ", dipole: [1, 0]"})
  void aRingHasTheFieldOfAPointOnItsAxis(String dipole) {
    try (Solver solver =
        build(CYLINDER, mesh(2, 14), OPEN, "sources: {points: [[0.3, 0.4]]" + dipole + "}")) {
      Values on = solver.solve().valuesAt(Points.of(0, 0.8));
      Complex wave = Complex.ofCis(3.5).divide(2 * Math.PI);
      wave = dipole.isEmpty() ? wave : wave.multiply(Complex.ofCartesian(-2, 7)).multiply(0.6);
      assertEquals(0, wave.subtract(Complex.ofCartesian(on.re(0)[0], on.im(0)[0])).abs(), 1e-5);
    }
  }

  @Test
  void aBallInAUniformFieldIsASphere() {
    assertAccurate(
        solve(
            "shapes: {b: {circle: {center: [0, 0], radius: 0.5}}, whole: {circle: {center: [0, 0], radius: 1}}}, domain: {shape: whole, axisymmetric: true}",
            mesh(2, 14),
            "equation: {diffusion: 'if(b, 10, 1)'}, define: {u: 'y*if(b, 0.25, 1 - 0.75*0.125/hypot(x, y)^3)'}",
            DIRICHLET),
        1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x: [0, 1]  | sources: {points: [[0.5, 0.5]], amplitudes: [1, 2]}, boundary: {all: absorbing} | 2 amplitudes for 1 sources
      x: [0, 1]  | sources: {points: [[0.5, 0.5]], dipole: [0, 0]}, boundary: {all: absorbing}     | moment of zero
      x: [0, 1]  | sources: {together: true}, boundary: {all: absorbing}                           | sources.points: missing
      x: [0, 1]  | boundary: {all: absorbing, xmin: {dirichlet: 0}}                                | lies on the axis
      x: [-1, 1] | boundary: {all: absorbing}                                                      | cannot be negative
      x: [0, 1]  | boundary: {all: absorbing}, sweep: {k: [1, 0]}                                  | make the frequency complex, as in f + 0.5*i (with k = 0)
      """)
  void badInputIsRefusedByName(String range, String rest, String words) {
    String message =
        assertThrows(
                BadInputException.class,
                () ->
                    problem(
                        "domain: {"
                            + range
                            + ", y: [0, 1], axisymmetric: true}, define: {k: 7}, equation: {helmholtz: {wavenumber: k}}",
                        mesh(2, 4),
                        rest))
            .getMessage();
    assertTrue(message.contains(words), message);
  }
}
