package hps.internal.input.formula;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  private static final SamplePoints HERE = SamplePoints.point(0.3, 0.7);

  private interface Function extends DoubleBinaryOperator, Serializable {}

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      -x^2; -4; 0
      x^y^2; 512; 0
      x**-2; 0.25; 0
      12/x/y - x - y; -3; 0
      1.5D1 − x; 13; 0
      1 < x < y; 1; 0
      y > x > 2.5; 0; 0
      (x != y) + (x == 2) + (x >= 2) + (y <= 2); 3; 0
      if(x > 0, y, log(-x)); 3; 0
      min(5, y, x) + max(x, y) + floor(-x/y); 4; 0
      hypot(y, 2*x); 5; 0
      sqrt(-2*x + 0*i); 0; 2
      sqrt(-(2*x + 0*i)); 0; 2
      (x + i*y)^2; -5; 12
      13/conj(x + i*y); 2; 3
      re(i*x) + im(i*y) + abs(y + 4*i); 8; 0
      exp(i*pi/x); 0; 1
      atan2(x, -x)/pi; 0.75; 0
      erf(x); 0.9953222650189527; 0
      hankel1(0, x); 0.22389077914123567; 0.5103756726497451
      """)
  void theLanguageMeansWhatMathematicsDoes(String text, double re, double im) {
    SampleValues value = Formula.parse(text).at(SamplePoints.point(2, 3));
    assertEquals(re, value.re()[0], 1e-14);
    assertEquals(im, value.im() == null ? 0 : value.im()[0], 1e-14);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      sqrt(-1); 0*i
      sqrt(-x) > 0; not finite at (0.3, 0.7)
      1/(x - 0.3); division by zero
      2x; write *
      1,5; decimals with a point
      sine(x); did you mean 'sin'
      x(1 + y); to multiply
      (x; ')'
      i*x < 1; real
      atan2(x); 2 arguments
      besselj(x, 1); order
      “x”; typographic
      """)
  void faultsAreNamed(String text, String words) {
    String message =
        assertThrows(BadInputException.class, () -> Formula.parse(text).at(HERE)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sin(x*y)*cos(x - y)/tan(x + y)", "asin(x*y) + acos(x*y/2)*atan(x/y)",
            "sinh(x*y)*cosh(x)^2.5 + tanh(x - y)",
        "x^y*log(x + y) - sqrt(x*y)", "atan2(y, x)*hypot(x, y)*erf(x - y)",
            "abs(x - y)^3*min(x, y)*max(x, y^2)*floor(3*y)",
        "if(x < y, exp(x*y), 0)", "abs(x + i*y^2)*conj(exp(i*x*y))",
            "re((x + i*y)^(2/3))*im(log(x - i*y)) + (-x)^(i*y)",
        "besselj(2, 5*x*y) + bessely(0, x + y) + besselj(2/3, x + y)",
            "hankel1(1, (2 + i)*hypot(x, y))", "x^3*sqrt(-y + 0*i)"
      })
  void threeDerivativesAgreeWithDifferences(String text) {
    Formula f = Formula.parse(text);
    double h = 1e-6;
    for (int axis : new int[] {0, 1, 0}) {
      double dx = axis == 0 ? h : 0;
      SampleValues sides =
          f.at(
              SamplePoints.scattered(
                  new double[] {0.3 + dx, 0.3 - dx}, new double[] {0.7 + h - dx, 0.7 - h + dx}));
      f = f.derivative(axis);
      SampleValues slope = f.at(HERE);
      assertEquals(
          (sides.re()[0] - sides.re()[1]) / (2 * h),
          slope.re()[0],
          1e-7 * (1 + Math.abs(slope.re()[0])));
      if (sides.im() != null) {
        assertEquals(
            (sides.im()[0] - sides.im()[1]) / (2 * h),
            slope.im()[0],
            1e-7 * (1 + Math.abs(slope.im()[0])));
      }
    }
  }

  @Test
  void javaFunctionsAreDifferenced() {
    Formula f = Formula.of((Function) (x, y) -> Math.sin(20 * x * y), KeyLocation.NONE);
    assertEquals(14 * Math.cos(4.2), f.derivative(0).at(HERE).re()[0], 1e-10);
    assertEquals(-36 * Math.sin(4.2), f.derivative(1).derivative(1).at(HERE).re()[0], 1e-7);
  }

  @Test
  void zeroTimesIMakesOnlyPartsOfAFormulaComplex() {
    Formula minusOne = Formula.parse("-1 + 0*i");
    assertFalse(minusOne.isComplex());
    assertNull(minusOne.at(HERE).im());
    assertFalse(minusOne.times(Formula.parse("x")).isComplex());
    assertTrue(Formula.parse("x + 0*i").isComplex());
    assertEquals(
        1,
        Formula.parse("sqrt(m)", Map.of("m", minusOne), KeyLocation.NONE)
            .constantValue()
            .getImaginary());
  }

  @Test
  void roughnessComesOnlyFromWhatVaries() {
    assertFalse(Formula.parse("abs(-2)*if(1 < 2, x, floor(y))").isRough());
    assertTrue(Formula.parse("abs(x)").isRough());
  }

  @Test
  void namesAndFoldedConstantsLeaveNoTrace() {
    Formula named =
        Formula.parse(
            "k*b + 0*y",
            Map.of("k", Formula.parse("2^3"), "b", Formula.parse("sin(x)")),
            new KeyLocation("a.yaml", 3, "load"));
    Formula plain = Formula.parse("8*sin(x)");
    assertTrue(named.sameAs(plain));
    assertEquals(plain.canonical(), named.canonical());
    assertNotEquals(plain.canonical(), Formula.parse("8.00000000001*sin(x)").canonical());
    assertFalse(plain.sameAs(Formula.parse("8*sin(y)")));
  }

  @Test
  void digestsThatStoresHoldDoNotChange() {
    assertEquals(
        "40d11ab88f1c5c93117ee4ab49e3dfc5",
        Formula.parse("if(x < 1, exp(i*y), 2.5)/x^2").canonical());
  }

  @Test
  void javaFunctionsDifferByWhatTheyCapture() {
    assertEquals(scaled(2).canonical(), scaled(2).canonical());
    assertNotEquals(scaled(2).canonical(), scaled(3).canonical());
    assertFalse(scaled(2).sameAs(scaled(2)));
  }

  private static Formula scaled(double factor) {
    return Formula.of((Function) (x, y) -> factor * x, KeyLocation.NONE);
  }

  @Test
  void sharedPartsAreNotCopied() {
    Map<String, Formula> names = new HashMap<>(Map.of("a", Formula.parse("x")));
    for (int k = 0; k < 300; k++) {
      names.put("a", Formula.parse("(a + a)/2", names, KeyLocation.NONE));
    }
    assertEquals(1, names.get("a").derivative(0).at(HERE).re()[0]);
    assertEquals(0.3, names.get("a").at(HERE).re()[0]);
  }

  @Test
  void longFormulasSurviveSerializationAndDeepOnesAreRefused() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(Formula.parse("x" + "+x".repeat(19_999)));
    }
    Formula copy =
        (Formula) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertEquals(20_000, copy.at(SamplePoints.point(1, 0)).re()[0]);
    assertThrows(BadInputException.class, () -> Formula.parse("(".repeat(50_000) + "x"));
  }

  @Test
  void resultsNeverShareTheSitesArrays() {
    double[] x = {1, 2};
    Formula.parse("x").at(SamplePoints.scattered(x, x)).re()[0] = 9;
    assertEquals(1, x[0]);
  }
}
