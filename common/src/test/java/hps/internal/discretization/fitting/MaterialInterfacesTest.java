package hps.internal.discretization.fitting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import hps.internal.discretization.geometry.Chart;
import hps.internal.discretization.leaf.Discretizations;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.model.Operator;
import hps.internal.input.shape.Curve;
import hps.internal.input.shape.Vec;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaterialInterfacesTest {

  private static MaterialInterfaces of(String formula) {
    Operator plain =
        Discretizations.of(
                "domain: {x: [-1, 1], y: [-1, 1]}, mesh: {leaves: 1}, equation: {diffusion: 1}, boundary: {all: {dirichlet: 0}}")
            .operator();
    return new MaterialInterfaces(
        plain, List.of(Formula.parse(formula)), Chart.of(plain.domain(), KeyLocation.NONE));
  }

  private static List<List<Double>> lines(String formula) {
    MaterialInterfaces found = of(formula);
    return List.of(found.lines(0), found.lines(1));
  }

  private static double[] numbers(String text) {
    return text == null
        ? new double[0]
        : Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static void assertLines(double[] expected, List<Double> found) {
    assertArrayEquals(expected, found.stream().mapToDouble(x -> x).toArray(), 1e-13);
  }

  private static List<Curve> curves(String formula) {
    return of(formula).all().stream().flatMap(own -> own.curves().stream()).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      if(x < 0.37, 1, 100)                   | 0.37       |
      if(x <= 0.5, 1, 2) + (y > 0)           | 0.5        | 0
      if(0.3 < y < 0.3 + 1e-9, 2*i, 1)       |            | 0.3 0.300000001
      abs(y - 0.2) < 1e-7                    |            | 0.1999999 0.2000001
      abs(x - 0.1)*y + max(y, -0.4)          | 0.1        | -0.4
      floor(2*x + 0.2)                       | -0.6 -0.1 0.4 0.9 |
      max(abs(x), abs(y - 0.1)) < 0.25       | -0.25 0.25 | -0.15 0.35
      x < if(y < 0.2, 0.3, 0.6)              | 0.3 0.6    | 0.2
      (x < 0.3)*(y < 0.4) > 0.5              | 0.3        | 0.4
      cos(2*pi*y) > 0                        |            | -0.75 -0.25 0.25 0.75
      exp(-1e12*(x - 0.5)^2) > exp(-1)       | 0.499999 0.500001 |
      re(exp(i*pi*x)) > 0                    | -0.5 0.5   |
      if(x < 7, tanh(900*y), 1)              |            |
      """)
  void straightInterfacesAreFoundAndNoOthers(String formula, String x, String y) {
    assertLines(numbers(x), lines(formula).get(0));
    assertLines(numbers(y), lines(formula).get(1));
    assertEquals(List.of(), curves(formula));
  }

  @Test
  void filmsOfAnyPlaceAndThicknessAreFound() {
    SplittableRandom random = new SplittableRandom(13);
    for (int k = 0; k < 200; k++) {
      double middle = random.nextDouble(-0.8, 0.8);
      double half = Math.pow(10, random.nextDouble(-9, -1));
      String offset = "(y - (" + middle + "))";
      String test =
          List.of(
                  "abs" + offset + " < " + half,
                  offset + "^2 < " + half + "^2",
                  "cosh(" + offset + "/" + half + ") < cosh(1)")
              .get(k % 3);
      assertLines(
          new double[] {middle - half, middle + half}, lines("if(" + test + ", 2, 1)").get(1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      hypot(x - 0.3, y + 0.6) < 1e-6              | 1 | 1e-6
      x^2 + y^2 < 0.25                            | 1 | 0.5
      abs(hypot(x, y) - 0.5) < 1e-8               | 2 | 1
      (x^2 + y^2 - 0.25)^2 < 0.0049^2             | 2 | 0.999951974237
      (x - floor(x) - 0.5)^2 + (y - floor(y) - 0.5)^2 < 0.01 | 4 | 0.4
      x^2 + y^2 < 9                               | 0 | 0
      """)
  void circlesAreTracedWholeHoweverSmallOrCloseTheyAre(String formula, int count, double radii) {
    List<Curve> curves = curves(formula);
    assertEquals(count, curves.stream().filter(Curve::isClosed).count());
    assertEquals(
        radii, curves.stream().mapToDouble(Curve::length).sum() / (2 * Math.PI), 1e-7 * radii);
  }

  @Test
  void aTracedCurveHasNearlyAllItsDigits() {
    Curve wavy = curves("y < 0.3*sin(3*x)").get(0);
    for (int k = 0; k <= 100; k++) {
      Vec at = wavy.position(wavy.length() * k / 100);
      assertEquals(0.3 * Math.sin(3 * at.x()), at.y(), 1e-12);
    }
  }
}
