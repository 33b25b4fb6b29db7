package hps.internal.input.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.LevelSets;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaterialInterfacesTest {
  private static final Rectangle BOX = new Rectangle(-1, 1, -1, 1);

  private static List<List<Double>> lines(String formula) {
    return MaterialInterfaces.of(List.of(Formula.parse(formula)), BOX).lines();
  }

  private static double[] numbers(String text) {
    return text == null
        ? new double[0]
        : Stream.of(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  private static void assertLines(double[] expected, List<Double> found) {
    assertArrayEquals(expected, found.stream().mapToDouble(x -> x).toArray(), 1e-13);
  }

  private static double[] curve(String formula) {
    return LevelSets.of(Formula.parse(formula)).stream()
        .filter(set -> set.axis() < 0)
        .map(set -> set.somewhereIn(new double[] {-1, -1}, new double[] {1, 1}, (x, y) -> true))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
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
    assertNull(curve(formula));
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

  @Test
  void aCurveIsPlacedHoweverSmallItIs() {
    assertArrayEquals(new double[] {0.3, -0.6}, curve("hypot(x - 0.3, y + 0.6) < 1e-7"), 1e-5);
    double[] wavy = curve("y < 0.3*sin(3*x)");
    assertEquals(0.3 * Math.sin(3 * wavy[0]), wavy[1], 1e-9);
    assertNull(curve("x^2 + y^2 < 9"));
  }
}
