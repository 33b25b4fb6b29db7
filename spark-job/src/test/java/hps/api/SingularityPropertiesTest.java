package hps.api;

import static hps.api.Solves.build;
import static hps.api.Solves.solve;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import hps.error.NoSolutionException;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rectangles of any place, size and shape, whose eigenvalues are known, on any fair mesh. */
class SingularityPropertiesTest {
  private static final int COUNT = Integer.getInteger("hps.tries", 24);

  /** The operator -a (Laplacian + lambda), where lambda is the eigenvalue of a mode (m, n). */
  record Cavity(String entries, boolean neumann) {
    static Cavity random(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      double width = Math.pow(10, random.nextDouble(-6, 6));
      double height = width * Math.pow(4, random.nextDouble(-1, 1));
      double x0 = width * random.nextDouble(-20, 20);
      double y0 = height * random.nextDouble(-20, 20);
      int m = random.nextInt(1, 5);
      int n = random.nextInt(1, 5);
      int order = random.nextInt(6, 23);
      double waves = Math.hypot(m / width, n / height) / 2;
      return new Cavity(
          String.format(
              Locale.ROOT,
              "domain: {x: [%s, %s], y: [%s, %s]}, mesh: {leaves: [%d, %d], order: %d},"
                  + " solver: {maps: %s, estimate: %s}, define: {a: %s, p: %d*pi/(%2$s - %1$s),"
                  + " r: %d*pi/(%4$s - %3$s), u: 1 + sin(p*(x - %1$s) + 1)*sin(r*(y - %3$s) + 2)}",
              x0,
              x0 + width,
              y0,
              y0 + height,
              (int) Math.ceil(14 * waves * width / order) + random.nextInt(4),
              (int) Math.ceil(14 * waves * height / order) + random.nextInt(4),
              order,
              new String[] {"auto", "auto", "iti", "dtn"}[random.nextInt(4)],
              random.nextBoolean(),
              Math.pow(10, random.nextDouble(-9, 9)),
              m,
              n),
          random.nextInt(3) == 0);
    }

    /** With lambda moved off the eigenvalue by a share of itself. */
    String equation(double offset) {
      return "equation: {c11: a, c22: a, c: -a*(p^2 + r^2)*(1 + " + offset + ")}";
    }
  }

  static Stream<Cavity> cavities() {
    return LongStream.range(0, COUNT).mapToObj(Cavity::random);
  }

  @ParameterizedTest
  @MethodSource("cavities")
  void anEigenvalueIsRefusedByTheBuildWithNoDataAtAll(Cavity cavity) {
    String sides = "boundary: {all: {" + (cavity.neumann ? "neumann" : "dirichlet") + ": 0}}";
    assertThrows(
        NoSolutionException.class, () -> build(cavity.entries, cavity.equation(0), sides).close());
  }

  @ParameterizedTest
  @MethodSource("cavities")
  void aProblemNearAnEigenvalueIsSolved(Cavity cavity) {
    String load = "load: a*(p^2 + r^2)*(-1 - 1e-4*u)";
    double error = solve(cavity.entries, cavity.equation(1e-4), load, Solves.DIRICHLET).error();
    assertEquals(0, error, 1e-2);
  }
}
