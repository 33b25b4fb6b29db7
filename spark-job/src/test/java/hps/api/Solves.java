package hps.api;

import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.problem.Problem;
import hps.testing.TestSpark;
import java.util.List;

/** Short ways to solve problems given as the entries of a problem file, in flow style. */
final class Solves {
  static final String SQUARE = "domain: {x: [0, 1], y: [0, 1]}";

  /** For a problem that defines its solution as u. */
  static final String DIRICHLET = "boundary: {all: {dirichlet: u}}, exact: u";

  /** For the wave of {@link #planeWave}. */
  static final String IMPEDANCE =
      "boundary: {all: {robin: {a: -i*k, b: 1, value: i*k*(0.6*nx + 0.8*ny - 1)*u}}}, exact: u";

  /** What a solve said of itself; NaN where it said nothing. */
  record Outcome(
      double error, double estimate, String maps, long unknowns, List<String> warnings) {}

  private Solves() {}

  static String mesh(Object leaves, int order) {
    return "mesh: {leaves: " + leaves + ", order: " + order + "}";
  }

  static String planeWave(Object k) {
    return "define: {k: "
        + k
        + ", u: exp(i*k*(0.6*x + 0.8*y))}, equation: {helmholtz: {wavenumber: k}}";
  }

  static Problem problem(String... entries) {
    return Problem.parse("{" + String.join(", ", entries) + "}");
  }

  static Solver build(Problem problem) {
    return Hps.on(TestSpark.context()).build(problem);
  }

  static Solver build(String... entries) {
    return build(problem(entries));
  }

  static Outcome solve(String... entries) {
    try (Solver solver = build(entries)) {
      Solution u = solver.solve();
      return new Outcome(
          u.error().orElse(Double.NaN),
          u.errorEstimate().orElse(Double.NaN),
          solver.maps(),
          solver.unknowns(),
          u.warnings());
    }
  }

  /** The distance between two complex values. */
  static double distance(Values a, int caseA, int pointA, Values b, int caseB, int pointB) {
    return Math.hypot(
        a.re(caseA)[pointA] - b.re(caseB)[pointB], a.im(caseA)[pointA] - b.im(caseB)[pointB]);
  }

  /** The error is small, the estimate says so too, and nothing is warned of. */
  static void assertAccurate(Outcome outcome, double tolerance) {
    assertEquals(0, outcome.error(), tolerance);
    assertEquals(0, outcome.estimate(), 100 * tolerance);
    assertEquals(List.of(), outcome.warnings());
  }
}
