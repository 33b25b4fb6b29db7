package hps.api;

import static hps.api.Solves.build;
import static hps.api.Solves.mesh;
import static hps.api.Solves.problem;
import static java.lang.Math.PI;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import hps.internal.numerics.special.Bessel;
import hps.problem.Problem;
import hps.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FarFieldTest {
  private static final String BOX = "domain: {x: [-1, 1], y: [-1, 1]}";

  @Test
  void aSoftDiscScattersAsTheMieSeriesSays() {
    double k = 3;
    try (Solver solver =
        build(
            "shapes: {disc: {circle: {center: [0, 0], radius: 0.5}}, all_around: {circle: {center: [0, 0], radius: 1}}}",
            "domain: {shape: all_around, remove: [{shape: disc, boundary: {total: {dirichlet: 0}}}]}",
            mesh(2, 14),
            "equation: {helmholtz: {wavenumber: 3, background: 3, incident: exp(3*i*x)}}",
            "boundary: {all: absorbing}")) {
      Solution u = solver.solve();
      double[] angles = {0, 1, PI};
      var found = u.farField(angles)[0];
      for (int j = 0; j < angles.length; j++) {
        Complex sum = Complex.ZERO;
        for (int n = 0; n < 15; n++) {
          double term = (n == 0 ? 1 : 2) * Bessel.j(n, k / 2) * Math.cos(n * angles[j]);
          sum = sum.add(Complex.ofCartesian(term, 0).divide(Bessel.hankel1(n, k / 2)));
        }
        Complex mie = sum.multiply(Complex.ofCis(-PI / 4)).multiply(-Math.sqrt(2 / (PI * k)));
        assertEquals(0, Math.hypot(mie.real() - found[j].re(), mie.imag() - found[j].im()), 1e-7);
      }
      assertEquals(-PI / 2, u.integralAlong("disc", "x*nx + y*ny")[0].re(), 1e-9);
      assertThrows(BadInputException.class, () -> u.times(2).farField(0));
    }
  }

  @Test
  void sourcesOnTheBoundaryRadiateAsInFreeSpace(@TempDir Path out) throws IOException {
    Problem swept =
        problem(
            BOX,
            mesh(2, 14),
            "equation: {helmholtz: {wavenumber: k, density: 2}}, sweep: {k: [3, 2 + 0.2*i]}",
            "boundary: {all: absorbing}, sources: [[1, 0.3], [-0.99, -0.99]]",
            "output: {far_field: {count: 3}}");
    Hps.on(TestSpark.context()).solve(swept, out.toString(), null, false);
    List<String> rows = Files.readAllLines(out.resolve("far_field.csv"));
    assertEquals("case,angle,re,im", rows.get(0));
    assertEquals(13, rows.size());
    for (int n = 0; n < 12; n++) {
      double[] row =
          Arrays.stream(rows.get(n + 1).split(",")).mapToDouble(Double::parseDouble).toArray();
      double angle = 2 * PI * (n % 3) / 3;
      Complex k = n < 6 ? Complex.ofCartesian(3, 0) : Complex.ofCartesian(2, 0.2);
      double path =
          n % 6 < 3
              ? Math.cos(angle) + 0.3 * Math.sin(angle)
              : -0.99 * (Math.cos(angle) + Math.sin(angle));
      Complex exact =
          k.multiplyImaginary(-path)
              .exp()
              .multiply(Complex.ofPolar(2, PI / 4))
              .divide(k.multiply(8 * PI).sqrt());
      assertEquals(n / 3, (int) row[0]);
      assertEquals(angle, row[1], 1e-14);
      assertEquals(0, Math.hypot(exact.real() - row[2], exact.imag() - row[3]), 1e-7);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {helmholtz: {wavenumber: 3}}     | {all: {dirichlet: 0}}                  | no side is absorbing
          {helmholtz: {wavenumber: 3}}     | {all: absorbing, ymin: {dirichlet: 0}} | boundary.ymin reaches
          {helmholtz: {wavenumber: 3}}     | {all: absorbing, xmin: periodic, xmax: periodic} | is periodic
          {helmholtz: {wavenumber: 3 + y}} | {all: absorbing}                       | medium varies
          {c11: 1, c22: 1, c: 4}           | {all: absorbing}                       | no waves
          {c11: 1, c22: 2, c: -4}          | {all: absorbing}                       | isotropic
          {helmholtz: {wavenumber: 3, background: 2, incident: exp(2*i*x)}} | {all: absorbing} | background
          """)
  void whatHasNoFarFieldIsRefusedBeforeSparkStarts(
      String equation, String boundary, String words, @TempDir Path out) {
    Problem problem =
        problem(
            BOX,
            mesh(2, 8),
            "equation: " + equation,
            "boundary: " + boundary,
            "output: {far_field: {count: 4}}");
    Hps hps =
        Hps.starting(
            () -> {
              throw new AssertionError("Spark was started");
            });
    String message =
        assertThrows(BadInputException.class, () -> hps.solve(problem, out.toString(), null, false))
            .getMessage();
    assertTrue(message.contains("output.far_field") && message.contains(words), message);
  }
}
