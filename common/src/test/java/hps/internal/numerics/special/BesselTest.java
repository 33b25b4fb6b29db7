package hps.internal.numerics.special;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class BesselTest {
  @ParameterizedTest
  @CsvFileSource(resources = "bessel.csv")
  void valuesAgreeWithMpmath(
      String kind, double order, double re, double im, double valueRe, double valueIm) {
    Complex z = Complex.ofCartesian(re, im);
    Complex expected = Complex.ofCartesian(valueRe, valueIm);
    int n = (int) order;
    switch (kind) {
      case "k" -> {
        double[] k = new double[4];
        Bessel.k01(re, im, k);
        assertClose(expected, Complex.ofCartesian(k[2 * n], k[2 * n + 1]), 1e-14);
      }
      case "h" -> assertClose(expected, Bessel.hankel1(n, z), 1e-13);
      case "j" -> assertClose(expected, Bessel.j(n, z), 1e-13);
      case "y" -> assertClose(expected, Bessel.y(n, z), 1e-13);
      default -> {
        assertClose(expected, Bessel.hankel1(order, re), 1e-13);
        assertEquals(valueIm, Bessel.y(order, re), 1e-13 * expected.abs());
        double envelope = re < order ? Math.abs(valueRe) : expected.abs();
        assertEquals(valueRe, Bessel.j(order, re), 1e-13 * envelope);
      }
    }
  }

  @Test
  void onlyTheFirstKindExistsAtAndBelowZero() {
    assertEquals(1, Bessel.j(0, 0.0));
    assertEquals(0, Bessel.j(3, 0.0));
    assertEquals(0, Bessel.j(200, 1e-3));
    assertEquals(-Bessel.j(3, 2.0), Bessel.j(3, -2.0));
    assertTrue(Double.isNaN(Bessel.y(0, -1.0)));
    assertTrue(Bessel.hankel1(0, 0.0).isNaN());
  }

  private static void assertClose(Complex expected, Complex actual, double tolerance) {
    assertEquals(
        0,
        expected.subtract(actual).abs() / expected.abs(),
        tolerance,
        () -> expected + " but " + actual);
  }
}
