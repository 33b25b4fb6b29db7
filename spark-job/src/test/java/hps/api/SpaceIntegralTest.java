package hps.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.problem.Boundary;
import hps.problem.Points;
import hps.problem.Problem;
import hps.problem.ProblemBuilder;
import hps.problem.Side;
import hps.testing.TestSpark;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class SpaceIntegralTest {
  private static final double[] LENGTHS = {1, 1, 0.4};

  /** A box of flat leaves. */
  private static ProblemBuilder box() {
    return Problem.builder()
        .domain(0, LENGTHS[0], 0, LENGTHS[1], 0, LENGTHS[2])
        .leaves(2, 2, 2)
        .order(6)
        .laplace()
        .boundary(Side.ALL, Boundary.neumann(0))
        .boundary(Side.XMAX, Boundary.dirichlet(0));
  }

  private static Solver build(ProblemBuilder problem) {
    return Hps.on(TestSpark.context()).build(problem.build());
  }

  private static String distance(double... source) {
    return "hypot(hypot(x - %s, y - %s), z - %s)".formatted(source[0], source[1], source[2]);
  }

  /** The integral of 1/r over a box with these sides, from one of its corners. */
  private static double potential(double... sides) {
    double r = Math.hypot(Math.hypot(sides[0], sides[1]), sides[2]);
    double sum = 0;
    for (int k = 0; k < 3 && sides[0] * sides[1] * sides[2] > 0; k++) {
      double a = sides[k];
      double b = sides[(k + 1) % 3];
      double c = sides[(k + 2) % 3];
      sum += a * b * Math.log((c + r) / Math.hypot(a, b)) - a * a / 2 * Math.atan(b * c / (a * r));
    }
    return sum;
  }

  /** Inside a leaf, near a face, at a corner of eight leaves, and on a side. */
  @ParameterizedTest
  @CsvSource({"0.3, 0.21, 0.09", "0.499, 0.3, 0.12", "0.5, 0.5, 0.2", "0.3, 0.21, 0"})
  void singularitiesAtASourceAreIntegratedToTenDigits(double x, double y, double z) {
    double[] source = {x, y, z};
    String r = distance(source);
    double exact = 0;
    for (int octant = 0; octant < 8; octant++) {
      int bits = octant;
      exact +=
          potential(
              IntStream.range(0, 3)
                  .mapToDouble(k -> Math.abs((bits >> k) % 2 * LENGTHS[k] - source[k]))
                  .toArray());
    }
    try (Solver solver = build(box().sources(Points.of(x, y, z)))) {
      Solution u = solver.solve();
      // The divergence theorem takes 1/r^2 to the sides.
      String outward = "((x - %s)*nx + (y - %s)*ny + (z - %s)*nz)".formatted(x, y, z);
      double flux = u.integralAlong("all", outward + "/" + r + "^2")[0].re();
      assertEquals(exact, u.integral("1/" + r)[0].re(), 5e-11 * exact);
      assertEquals(flux, u.integral("1/" + r + "^2")[0].re(), 5e-11 * flux);
    }
  }

  @Test
  void aSideTakesASourceOnItAndAnEnergyThatDivergesGetsAWarning() {
    try (Solver solver = build(box().sources(Points.of(0.5, 0.5, 0)))) {
      Solution u = solver.solve();
      assertEquals(
          4 * Math.log(1 + Math.sqrt(2)),
          u.integralAlong("zmin", "1/" + distance(0.5, 0.5, 0))[0].re(),
          1e-11);
      u.integral("ux^2 + uy^2 + uz^2");
      assertTrue(
          u.warnings().toString().contains("diverges at (0.5000, 0.5000,"),
          u.warnings().toString());
    }
  }

  @Test
  void aSmoothIntegrandHasAllDigitsAndAllIncludesPeriodicSides() {
    try (Solver solver =
        build(
            box()
                .boundary(Side.YMIN, Boundary.periodic())
                .boundary(Side.YMAX, Boundary.periodic())
                .load("2"))) {
      // The solution is 1 - x^2.
      Solution u = solver.solve();
      assertEquals(0.4 * Math.PI / 4, u.integral("1/(2 - u)")[0].re(), 1e-12);
      assertEquals(-0.8, u.integralAlong("xmax", "ux*nx")[0].re(), 1e-11);
      assertEquals(3.6, u.integralAlong("all", "1")[0].re(), 1e-12);
      String message =
          assertThrows(BadInputException.class, () -> u.integralOver("rod", "u")).getMessage();
      assertTrue(message.contains("over"), message);
    }
  }
}
