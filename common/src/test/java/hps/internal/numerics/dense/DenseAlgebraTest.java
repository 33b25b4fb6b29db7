package hps.internal.numerics.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DenseAlgebraTest {
  private static Matrix random(int rows, int cols, boolean complex, long seed) {
    double[] data =
        new SplittableRandom(seed).doubles((long) rows * cols * (complex ? 2 : 1), -1, 1).toArray();
    return new Matrix(rows, cols, complex, data);
  }

  private static Matrix byDefinition(Matrix a, Matrix b) {
    Matrix c = Matrix.zeros(a.rows(), b.cols(), true);
    for (int at = 0; at < c.size(); at++) {
      double re = 0;
      double im = 0;
      for (int k = 0; k < a.cols(); k++) {
        int left = at % a.rows() + k * a.rows();
        int right = k + at / a.rows() * b.rows();
        re += a.re(left) * b.re(right) - a.im(left) * b.im(right);
        im += a.re(left) * b.im(right) + a.im(left) * b.re(right);
      }
      c.set(at, re, im);
    }
    return c;
  }

  @Property(tries = 120, seed = "1")
  void productsOfEveryKindFollowTheDefinition(
      @ForAll @IntRange(max = 60) int rows,
      @ForAll @IntRange(max = 60) int inner,
      @ForAll @IntRange(max = 5) int cols,
      @ForAll boolean complexA,
      @ForAll boolean complexB) {
    Matrix a = random(rows, inner, complexA, 1);
    Matrix b = random(inner, cols, complexB, 2);
    Matrix expected = byDefinition(a, b);
    assertEquals(0, a.times(b).minus(expected).maxAbs(), 1e-13);
    assertEquals(0, a.transposed().transposeTimes(b).minus(expected).maxAbs(), 1e-13);
    assertEquals(complexA || complexB, a.times(b).complex());
  }

  @Property(tries = 60, seed = "2")
  void solvesLeaveNoResidual(
      @ForAll @IntRange(max = 120) int size,
      @ForAll @IntRange(min = 1, max = 4) int cols,
      @ForAll boolean complexA,
      @ForAll boolean complexB) {
    Matrix a = random(size, size, complexA, 3);
    Matrix b = random(size, cols, complexB, 4);
    Matrix x = Lu.factor(a.copy()).solve(b);
    assertEquals(0, byDefinition(a, x).minus(b).maxAbs(), 1e-12 * (1 + x.maxAbs()));
  }

  @Test
  void operandsWiderThanAPanelAreTakenWhole() {
    Matrix a = random(30, 30, true, 5);
    Matrix b = random(30, 2 * MatrixProducts.PANEL + 7, true, 6);
    assertEquals(0, a.times(Lu.factor(a.copy()).solve(b)).minus(b).maxAbs(), 1e-11);
  }

  @Test
  void halfOfASymmetricProductGivesAllOfIt() {
    Matrix a = random(20, 300, true, 7);
    Matrix c = Matrix.zeros(300, 300, true);
    MatrixProducts.writeLower(a, a, c, 0);
    MatrixBlocks.mirrorLowerTriangle(c);
    assertEquals(0, c.minus(byDefinition(a.transposed(), a)).maxAbs(), 1e-13);
  }

  @Test
  void conditionSeesSingularityButNotTheScaleOfRows() {
    Matrix scaled = Matrix.of(2, 2, (i, j) -> (i == j ? 2 : 1) * (i == 0 ? 1e-20 : 1));
    assertTrue(Lu.factor(scaled).condition(new double[] {2e-20, 2}) < 3);
    assertEquals(
        Double.POSITIVE_INFINITY,
        Lu.factor(Matrix.of(2, 2, (i, j) -> 1)).condition(new double[] {1, 1}));
  }

  @Test
  void aSingularMatrixGivesNoFiniteSolutionForManyColumns() {
    Matrix x = Lu.factor(Matrix.of(60, 60, (i, j) -> 1)).solve(random(60, 9, false, 8));
    assertEquals(Double.POSITIVE_INFINITY, x.maxAbs());
  }
}
