package hps.internal.input.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import hps.error.BadInputException;
import java.util.function.DoubleBinaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FormulaPropertiesTest {
  private static final SamplePoints LATTICE =
      SamplePoints.tensor(new double[] {-0.4, 0.2, 0.9}, new double[] {0.1, 0.6});

  record Expression(String text, DoubleBinaryOperator meaning) {
    double at(double x, double y) {
      return meaning.applyAsDouble(x, y);
    }
  }

  @Property(tries = 200, seed = "1")
  void textEvaluatesAsTheTreeItWasPrintedFrom(@ForAll("expressions") Expression expression) {
    Formula formula = Formula.parse(expression.text());
    double[] values = formula.at(LATTICE).re();
    for (int k = 0; k < values.length; k++) {
      double expected = expression.at(LATTICE.x(k), LATTICE.y(k));
      assertEquals(expected, values[k], 1e-12 * (1 + Math.abs(expected)));
      assertEquals(values[k], formula.at(SamplePoints.point(LATTICE.x(k), LATTICE.y(k))).re()[0]);
    }
  }

  @Property(tries = 200, seed = "2")
  void derivativesAgreeWithDifferences(@ForAll("expressions") Expression expression) {
    double expected = (expression.at(0.3 + 1e-6, 0.6) - expression.at(0.3 - 1e-6, 0.6)) / 2e-6;
    double slope =
        Formula.parse(expression.text()).derivative(0).at(SamplePoints.point(0.3, 0.6)).re()[0];
    assertEquals(expected, slope, 1e-6 * (1 + Math.abs(expected)));
  }

  @Property(tries = 2000, seed = "3")
  void garbageIsRefusedOrFinite(@ForAll("garbage") String text) {
    try {
      assertTrue(Double.isFinite(Formula.parse(text).derivative(1).at(LATTICE).re()[0]));
    } catch (BadInputException refusal) {
      assertTrue(refusal.getMessage().contains("'"), refusal.getMessage());
    }
  }

  @Provide
  Arbitrary<String> garbage() {
    Arbitrary<String> words =
        Arbitraries.of(
            "x y i 0 2 1e999 . + - * / ^ ( ) ) , < == if( sqrt( min( hankel1(1, besselj( abs("
                .split(" ", -1));
    return Arbitraries.oneOf(words, words, words, Arbitraries.strings().ofMaxLength(2))
        .list()
        .ofMaxSize(8)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<Expression> expressions() {
    return Arbitraries.recursive(
        () ->
            Arbitraries.of(
                new Expression("x", (x, y) -> x),
                new Expression("y", (x, y) -> y),
                new Expression("0", (x, y) -> 0),
                new Expression("1", (x, y) -> 1),
                new Expression("1.25", (x, y) -> 1.25)),
        parts ->
            Combinators.combine(Arbitraries.integers().between(0, 5), parts, parts)
                .as(FormulaPropertiesTest::join),
        0,
        4);
  }

  private static Expression join(int form, Expression a, Expression b) {
    String first = "(" + a.text() + ")";
    String second = "(" + b.text() + ")";
    return switch (form) {
      case 0 -> new Expression(first + "+" + second, (x, y) -> a.at(x, y) + b.at(x, y));
      case 1 -> new Expression(first + "-" + second, (x, y) -> a.at(x, y) - b.at(x, y));
      case 2 -> new Expression(first + "*-" + second, (x, y) -> a.at(x, y) * -b.at(x, y));
      case 3 ->
          new Expression(
              first + "/(1+" + second + "^2)",
              (x, y) -> a.at(x, y) / (1 + Math.pow(b.at(x, y), 2)));
      case 4 ->
          new Expression(
              "sin" + first + "^3-" + second,
              (x, y) -> Math.pow(Math.sin(a.at(x, y)), 3) - b.at(x, y));
      default ->
          new Expression(
              "2^-cos" + first + "*" + second,
              (x, y) -> Math.pow(2, -Math.cos(a.at(x, y))) * b.at(x, y));
    };
  }
}
