package hps.internal.numerics.dense;

import java.util.function.UnaryOperator;
import org.apache.commons.numbers.complex.Complex;

/**
 * Arithmetic entry by entry. A 1 x 1 operand stands for a constant and stays one where it can, and
 * a single column is applied to each column of the other operand.
 */
public final class Pointwise {
  public static final Matrix ZERO = Matrix.column(0);
  public static final Matrix ONE = Matrix.column(1);

  private Pointwise() {}

  public static boolean isConstant(Matrix a) {
    return a.size() == 1;
  }

  public static boolean isZero(Matrix a) {
    return isConstant(a) && a.re(0) == 0 && a.im(0) == 0;
  }

  /** The entry at an index, or the constant. */
  public static Complex at(Matrix a, int index) {
    int k = isConstant(a) ? 0 : index;
    return Complex.ofCartesian(a.re(k), a.im(k));
  }

  public static Matrix constant(Complex value) {
    return Matrix.scalar(value.real(), value.imag());
  }

  /** The same values as a constant if they are all equal, and as real if they all are. */
  public static Matrix simplified(Matrix a) {
    boolean equal = true;
    boolean real = true;
    for (int k = 0; k < a.size() && (equal || (real && a.complex())); k++) {
      equal &= a.re(k) == a.re(0) && a.im(k) == a.im(0);
      real &= a.im(k) == 0;
    }
    if (equal) {
      return Matrix.scalar(a.re(0), a.im(0));
    }
    return real && a.complex() ? new Matrix(a.rows(), a.cols(), false, a.part(0)) : a;
  }

  /** A column of the given length, for a constant or such a column. */
  public static Matrix expanded(Matrix a, int length) {
    return a.size() == length ? a : plus(Matrix.zeros(length, 1, false), a, 1);
  }

  public static Matrix times(Matrix a, Matrix b) {
    if (a.size() == 0) {
      return a;
    }
    if (a.size() < b.size()) {
      return times(b, a);
    }
    if (isConstant(b) && !b.complex()) {
      return b.re(0) == 1 ? a : a.scaled(b.re(0));
    }
    Matrix result = Matrix.zeros(a.rows(), a.cols(), a.complex() || b.complex());
    int period = b.size();
    for (int start = 0; start < a.size(); start += period) {
      if (a.complex() && !b.complex()) {
        for (int n = 0, k = 2 * start; n < period; n++, k += 2) {
          result.data()[k] = a.data()[k] * b.data()[n];
          result.data()[k + 1] = a.data()[k + 1] * b.data()[n];
        }
      } else if (result.complex()) {
        for (int n = 0, k = start; n < period; n++, k++) {
          result.set(
              k, a.re(k) * b.re(n) - a.im(k) * b.im(n), a.re(k) * b.im(n) + a.im(k) * b.re(n));
        }
      } else {
        for (int n = 0; n < period; n++) {
          result.data()[start + n] = a.data()[start + n] * b.data()[n];
        }
      }
    }
    return result;
  }

  /** A product of columns or constants that stays the constant zero if a factor is that. */
  public static Matrix product(Matrix... factors) {
    Matrix result = ONE;
    for (Matrix factor : factors) {
      if (isZero(factor)) {
        return ZERO;
      }
      result = times(result, factor);
    }
    return result;
  }

  public static Matrix sum(Matrix... terms) {
    Matrix result = ZERO;
    for (Matrix term : terms) {
      result = isZero(result) ? term : isZero(term) ? result : plus(result, term, 1);
    }
    return result;
  }

  public static Matrix minus(Matrix a, Matrix b) {
    return isZero(b) ? a : plus(a, b, -1);
  }

  private static Matrix plus(Matrix a, Matrix b, double sign) {
    Matrix shape = a.size() < b.size() ? b : a;
    Matrix result = Matrix.zeros(shape.rows(), shape.cols(), a.complex() || b.complex());
    int stepA = isConstant(a) ? 0 : 1;
    int stepB = isConstant(b) ? 0 : 1;
    for (int k = 0; k < result.size(); k++) {
      result.set(
          k, a.re(k * stepA) + sign * b.re(k * stepB), a.im(k * stepA) + sign * b.im(k * stepB));
    }
    return result;
  }

  public static Matrix reciprocal(Matrix a) {
    Matrix result = Matrix.zeros(a.rows(), a.cols(), a.complex());
    for (int k = 0; k < a.size(); k++) {
      double square = a.re(k) * a.re(k) + a.im(k) * a.im(k);
      result.set(k, a.complex() ? a.re(k) / square : 1 / a.re(k), -a.im(k) / square);
    }
    return result;
  }

  /** A function of each entry; that of a real matrix must be real. */
  public static Matrix map(Matrix a, UnaryOperator<Complex> function) {
    Matrix result = Matrix.zeros(a.rows(), a.cols(), a.complex());
    for (int k = 0; k < a.size(); k++) {
      Complex value = function.apply(at(a, k));
      result.set(k, value.real(), value.imag());
    }
    return result;
  }

  public static Matrix sqrt(Matrix a) {
    return map(a, Complex::sqrt);
  }
}
