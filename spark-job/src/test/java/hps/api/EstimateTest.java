package hps.api;

import static hps.api.Solves.DIRICHLET;
import static hps.api.Solves.IMPEDANCE;
import static hps.api.Solves.SQUARE;
import static hps.api.Solves.mesh;
import static hps.api.Solves.planeWave;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.api.Solves.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EstimateTest {
  private static final String LAPLACE = "equation: {c11: 1, c22: 1}";
  private static final String PEAK =
      "define: {r: (x - 0.43)^2 + (y - 0.56)^2, u: exp(-300*r)}, load: (1200 - 360000*r)*u, "
          + LAPLACE;

  private static String cavity(double k) {
    return "define: {k: "
        + k
        + ", u: sin(k*(0.6*x + 0.8*y))}, equation: {helmholtz: {wavenumber: k}}, "
        + DIRICHLET;
  }

  static Stream<String> problems() {
    List<String> all = new ArrayList<>();
    for (String problem :
        List.of(
            cavity(40.3),
            planeWave(40) + ", " + IMPEDANCE,
            planeWave(40) + ", solver: {maps: iti}, " + IMPEDANCE,
            PEAK + ", " + DIRICHLET,
            "define: {u: re((x + i*y)^(2/3))}, " + LAPLACE + ", " + DIRICHLET,
            "define: {u: exp(200*(x - 1)) + y}, equation: {c11: 1, c22: 1, c1: 200}, " + DIRICHLET,
            "define: {u: exp(-300*x)}, equation: {c11: 1, c22: 1, c: 90000}, " + DIRICHLET,
            "define: {u: 'if(x > 0.3, (x - 0.3)^2, 0)'}, load: 'if(x > 0.3, -2, 0)', "
                + LAPLACE
                + ", "
                + DIRICHLET,
            "define: {a: 'if(x > 0.3, 10, 1)', u: (x - 0.3)/a}, equation: {diffusion: a}, "
                + DIRICHLET,
            "define: {u: sin(19*x + 5*y)}, equation: {c11: 1, c12: 0.5, c22: 1}, load: 481*u, "
                + DIRICHLET,
            "equation: {helmholtz: {wavenumber: 40}}, sources: {points: [[0.31, 0.43]]}, boundary: {all: absorbing},"
                + " exact: 'i/4*hankel1(0, 40*hypot(x - 0.31, y - 0.43))'")) {
      Stream.of(mesh(2, 6), mesh(4, 10), mesh(6, 20))
          .forEach(mesh -> all.add(problem + ", " + mesh));
    }
    // Pollution: each leaf is fair, and the error builds up over a hundred wavelengths.
    all.add(cavity(600.3) + ", " + mesh(100, 6));
    all.add(cavity(300.3) + ", " + mesh(24, 8));
    all.add(planeWave(400) + ", " + IMPEDANCE + ", " + mesh(50, 8));
    // Conditioning: the mesh is perfect, and the problem is near its first eigenvalue.
    Stream.of(1e-4, 1e-7, 1e-10)
        .forEach(gap -> all.add(cavity(Math.sqrt(2) * Math.PI * (1 + gap)) + ", " + mesh(4, 12)));
    return all.stream();
  }

  @ParameterizedTest
  @MethodSource("problems")
  void liesWithinAFactorOfAHundredAndWarnsWhenPoor(String problem) {
    Outcome outcome = solve(SQUARE, problem);
    double ratio = outcome.estimate() / outcome.error();
    assertTrue(ratio > 0.05 && ratio < 100, outcome.toString());
    assertTrue(outcome.error() < 1e-3 || !outcome.warnings().isEmpty(), outcome.toString());
    assertTrue(outcome.error() > 1e-6 || outcome.warnings().isEmpty(), outcome.toString());
  }

  static Stream<String> underResolved() {
    return Stream.of(cavity(90.3), PEAK + ", " + DIRICHLET);
  }

  @ParameterizedTest
  @MethodSource("underResolved")
  void theAdvisedMeshDoes(String problem) {
    String warning = solve(SQUARE, problem, mesh(3, 10)).warnings().get(0);
    String advised = warning.replaceAll(".*mesh.leaves: (\\[.*?]).*", "$1");
    assertEquals(List.of(), solve(SQUARE, problem, mesh(advised, 10)).warnings(), warning);
  }

  @Test
  void theWarningSaysWhere() {
    String warning =
        solve(SQUARE, "define: {u: re((1 - x + i*y)^0.3)}", LAPLACE, DIRICHLET, mesh(5, 8))
            .warnings()
            .get(0);
    assertTrue(warning.contains("near (0.9000, 0.1000)"), warning);
  }

  @Test
  void aScattererThatReachesAnAbsorbingSideIsReported() {
    String equation =
        "equation: {helmholtz: {wavenumber: 8 + 4*exp(-90*(x - 1)^2 - 90*(y - 0.5)^2), background: 8, incident: exp(8*i*x)}}";
    List<String> warnings =
        solve(SQUARE, mesh(3, 16), equation, "boundary: {all: absorbing}").warnings();
    assertEquals(1, warnings.size(), warnings.toString());
    assertTrue(warnings.get(0).startsWith("boundary.xmax"), warnings.get(0));
  }

  @Test
  void aSourceOnADirichletSideIsReported() {
    List<String> warnings =
        solve(
                SQUARE,
                mesh(3, 8),
                LAPLACE,
                "sources: {points: [[0.4, 0]]}, boundary: {all: {dirichlet: 0}}")
            .warnings();
    assertTrue(warnings.get(0).contains("its field is zero"), warnings.toString());
  }
}
