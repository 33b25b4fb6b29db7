package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.assertAccurate;
import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.problem.Points;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plane waves that meet layers and walls without end, against Fresnel's formulas. */
class BackgroundTest {
  private static final String FRESNEL =
      "define: {p: 3, m: 4, n: sqrt(k2^2 - 9 + 0*i), g: (m - n/3)/(m + n/3), z: %s, k2: %s, w: 2*exp(i*(p*%s + m*z))},"
          + " exact: 'w*if(z > 0, (1 + g)*exp(i*(n - m)*z), 1 + g*exp(-2*i*m*z))',"
          + " equation: {helmholtz: {wavenumber: 'if(z > 0, k2, 5)', density: 'if(z > 0, 3, 1)', background: 5, incident: w}}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.4 - y | 10       | x | all: absorbing
      x - 0.7 | 2        | y | all: absorbing
      y - 0.5 | 6 + 2*i  | x | all: absorbing, xmin: {periodic: {phase: 3}}, xmax: periodic
      """)
  void aSubstrateReflectsFromAnySide(String depth, String wavenumber, String along, String sides) {
    assertAccurate(
        solve(
            SQUARE,
            mesh(2, 12),
            FRESNEL.formatted(depth, wavenumber, along),
            "boundary: {" + sides + "}"),
        1e-8);
  }

  @Test
  void aFloorWithoutEndIsAMirror() {
    assertAccurate(
        solve(
            SQUARE,
            mesh(2, 12),
            "equation: {helmholtz: {wavenumber: 5, background: 5, incident: exp(i*(3*x - 4*y))}}, exact: 2*exp(3*i*x)*cos(4*y)",
            "boundary: {all: absorbing, ymin: {total: {neumann: 0}}}"),
        1e-8);
  }

  /** What the rod scatters into the stack must not depend on where the domain ends. */
  @Test
  void aRodOnAStackGivesOneFieldInDomainsOfAnySize() {
    List<Values> fields = new ArrayList<>();
    for (String domain :
        List.of("x: [-0.5, 0.5], y: [-0.3, 0.7]", "x: [-0.9, 0.6], y: [-0.6, 0.9]")) {
      try (Solver solver =
          build(
              "domain: {" + domain + "}",
              mesh(3, 14),
              "boundary: {all: absorbing}",
              "equation: {helmholtz: {wavenumber: 'if(y < 0, 6, if(y < 0.1, 4, if(hypot(x, y - 0.35) < 0.2, 9, 5)))', density: 'if(y < 0, 2, 1)', background: 5, incident: exp(i*(3*x - 4*y))}}")) {
        Solution u = solver.solve();
        assertEquals(List.of(), u.warnings());
        fields.add(u.valuesAt(Points.of(0.4, -0.2)));
      }
    }
    assertEquals(0, Solves.distance(fields.get(0), 0, 0, fields.get(1), 0, 0), 1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {shape: rod, boundary: {neumann: 0}}                  | all: absorbing                  | true
      {x: [0.4, 0.6], y: [0.4, 0.6], boundary: {dirichlet: 0}} | all: absorbing               | true
      {shape: rod, boundary: {total: {neumann: 0}}}         | all: absorbing, ymin: {neumann: 0} | false
      {x: [-1, 2], y: [0.8, 2], boundary: {neumann: 0}}     | all: absorbing                  | false
      """)
  void aWallThatTheWavePassesThroughIsReported(String hole, String sides, boolean warned) {
    List<String> warnings =
        problem(
                "shapes: {rod: {circle: {center: [0.5, 0.5], radius: 0.1}}}, domain: {x: [0, 1], y: [0, 1], remove: ["
                    + hole
                    + "]}",
                mesh(2, 4),
                "equation: {helmholtz: {wavenumber: 5, background: 5, incident: exp(5*i*x)}}, boundary: {"
                    + sides
                    + "}")
            .warnings();
    assertEquals(warned, warnings.toString().contains("{total: "), warnings.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"40*i", "40*sqrt(i)"})
  void pointsPerWavelengthResolvesAWaveThatDecays(String wavenumber) {
    assertAccurate(
        solve(
            SQUARE,
            "mesh: {points_per_wavelength: 14, order: 14}, define: {k: "
                + wavenumber
                + ", u: exp(i*k*x)}, equation: {helmholtz: {wavenumber: k}}",
            DIRICHLET),
        1e-6);
  }
}
