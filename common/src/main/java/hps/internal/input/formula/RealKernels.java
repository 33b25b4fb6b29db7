package hps.internal.input.formula;

import hps.internal.numerics.special.Bessel;
import org.apache.commons.numbers.gamma.Erf;

/** Instructions on real arrays. The cheap and common ones have loops of their own, to vectorize. */
final class RealKernels {
  private RealKernels() {}

  static double[] apply(Opcode op, double[] a) {
    double[] out = new double[a.length];
    switch (op) {
      case NEGATE -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = -a[k];
        }
      }
      case SIN -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = Math.sin(a[k]);
        }
      }
      case COS -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = Math.cos(a[k]);
        }
      }
      case EXP -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = Math.exp(a[k]);
        }
      }
      case SQRT -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = Math.sqrt(a[k]);
        }
      }
      case ABS -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = Math.abs(a[k]);
        }
      }
      default -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = scalar(op, a[k]);
        }
      }
    }
    return out;
  }

  static double[] apply(Opcode op, double[] a, double[] b) {
    double[] out = new double[a.length];
    switch (op) {
      case ADD -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = a[k] + b[k];
        }
      }
      case SUBTRACT -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = a[k] - b[k];
        }
      }
      case MULTIPLY -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = a[k] * b[k];
        }
      }
      case DIVIDE -> {
        for (int k = 0; k < out.length; k++) {
          out[k] = a[k] / b[k];
        }
      }
      default -> {
        for (int k = 0; k < out.length; k++) {
          // A test must not turn an undefined operand into a plain false.
          out[k] = Double.isNaN(a[k]) || Double.isNaN(b[k]) ? Double.NaN : scalar(op, a[k], b[k]);
        }
      }
    }
    return out;
  }

  static double[] choose(double[] test, double[] ifTrue, double[] ifFalse) {
    double[] out = new double[test.length];
    for (int k = 0; k < out.length; k++) {
      out[k] = Double.isNaN(test[k]) ? Double.NaN : test[k] != 0 ? ifTrue[k] : ifFalse[k];
    }
    return out;
  }

  private static double scalar(Opcode op, double a) {
    return switch (op) {
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case LOG -> Math.log(a);
      case FLOOR -> Math.floor(a);

      case ERF -> Erf.value(a);
      case RE, CONJ -> a;
      case IM -> 0;
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  private static double scalar(Opcode op, double a, double b) {
    return switch (op) {
      case POWER -> Math.pow(a, b);
      case LESS -> a < b ? 1 : 0;
      case AT_MOST -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case ATAN2 -> Math.atan2(a + 0.0, b + 0.0);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case HYPOT -> hypot(a, b);
      case BESSELJ -> Bessel.j(a, b);
      case BESSELY -> Bessel.y(a, b);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** Math.hypot is slow, and needed only where the squares leave the range of doubles. */
  static double hypot(double a, double b) {
    double squared = a * a + b * b;
    return squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(a, b);
  }
}
