package hps.internal.discretization.field;

import hps.internal.elimination.contract.LeafId;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.numbers.complex.Complex;

/**
 * Arithmetic on functions, point by point. One with a single case goes with every case of the
 * other.
 */
public enum FieldOperation {
  SUM,
  PRODUCT,
  /** Of the first operand. */
  CONJUGATE;

  public SubtreeFunction of(SubtreeFunction a, SubtreeFunction b) {
    return new SubtreeFunction() {
      @Override
      public Matrix onGaussNodes(LeafId leaf, int order) {
        return apply(a, b, f -> new Matrix[] {f.onGaussNodes(leaf, order)})[0];
      }

      @Override
      public Matrix projected(LeafId leaf, int order) {
        return apply(a, b, f -> new Matrix[] {f.projected(leaf, order)})[0];
      }

      @Override
      public Matrix[] at(LeafProbe probe, boolean gradient) {
        return apply(a, b, f -> f.at(probe, gradient));
      }

      @Override
      public SubtreeFunction ofCase(int column) {
        return of(a.ofCase(column), b.ofCase(column));
      }
    };
  }

  /** To values, which their derivatives may follow. */
  private Matrix[] apply(
      SubtreeFunction f, SubtreeFunction g, Function<SubtreeFunction, Matrix[]> evaluate) {
    Matrix[] a = evaluate.apply(f);
    Matrix[] b = this == CONJUGATE ? a : evaluate.apply(g);
    Matrix[] result = new Matrix[a.length];
    Arrays.setAll(
        result,
        k ->
            switch (this) {
              case SUM -> sum(a[k], b[k]);
              case PRODUCT ->
                  Pointwise.times(a[k], b[0]).plus(k == 0 ? null : Pointwise.times(a[0], b[k]));
              case CONJUGATE -> Pointwise.map(a[k], Complex::conj);
            });
    return result;
  }

  private static Matrix sum(Matrix a, Matrix b) {
    if (a.cols() < b.cols()) {
      return sum(b, a);
    }
    Matrix sum = a.copy().widened(b.complex());
    for (int column = 0; column < a.cols(); column += b.cols()) {
      sum.add(0, column, b);
    }
    return sum;
  }
}
