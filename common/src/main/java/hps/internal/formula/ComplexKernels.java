package hps.internal.formula;

import hps.internal.special.Bessel;
import org.apache.commons.numbers.complex.Complex;

/** Instructions with a complex operand or result. Functions take their principal branch. */
final class ComplexKernels {
  private ComplexKernels() {}

  static Samples apply(Op op, Samples[] operands) {
    Samples a = operands[0];
    Samples b = operands[Math.min(1, operands.length - 1)];
    return switch (op) {
      case RE -> new Samples(a.re(), null);
      case IM -> new Samples(imaginary(a), null);
      case ABS -> new Samples(RealKernels.apply(Op.HYPOT, a.re(), imaginary(a)), null);
      case CONJ -> new Samples(a.re(), RealKernels.apply(Op.NEGATE, imaginary(a)));
      case NEGATE ->
          new Samples(RealKernels.apply(op, a.re()), RealKernels.apply(op, imaginary(a)));
      case ADD, SUBTRACT ->
          new Samples(
              RealKernels.apply(op, a.re(), b.re()),
              RealKernels.apply(op, imaginary(a), imaginary(b)));
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> b.im() == null ? byReal(op, a, b) : pointwise(op, a, b);
      case EXP -> exp(a);
      case IF ->
          new Samples(
              RealKernels.choose(a.re(), b.re(), operands[2].re()),
              RealKernels.choose(a.re(), imaginary(b), imaginary(operands[2])));
      default -> pointwise(op, a, b);
    };
  }

  private static double[] imaginary(Samples values) {
    double[] im = values.im();
    return im == null ? new double[values.re().length] : im;
  }

  private static Samples byReal(Op op, Samples a, Samples real) {
    return new Samples(
        RealKernels.apply(op, a.re(), real.re()), RealKernels.apply(op, imaginary(a), real.re()));
  }

  private static Samples multiply(Samples a, Samples b) {
    double[] aIm = a.im();
    double[] bIm = b.im();
    if (aIm == null || bIm == null) {
      return aIm == null ? byReal(Op.MULTIPLY, b, a) : byReal(Op.MULTIPLY, a, b);
    }
    double[] aRe = a.re();
    double[] bRe = b.re();
    double[] re = new double[aRe.length];
    double[] im = new double[aRe.length];
    for (int k = 0; k < re.length; k++) {
      re[k] = aRe[k] * bRe[k] - aIm[k] * bIm[k];
      im[k] = aRe[k] * bIm[k] + aIm[k] * bRe[k];
    }
    return new Samples(re, im);
  }

  private static Samples exp(Samples a) {
    double[] angle = imaginary(a);
    Samples turn = new Samples(RealKernels.apply(Op.COS, angle), RealKernels.apply(Op.SIN, angle));
    return byReal(Op.MULTIPLY, turn, new Samples(RealKernels.apply(Op.EXP, a.re()), null));
  }

  private static Samples pointwise(Op op, Samples a, Samples b) {
    double[] aIm = imaginary(a);
    double[] bIm = imaginary(b);
    double[] re = new double[aIm.length];
    double[] im = new double[aIm.length];
    for (int k = 0; k < re.length; k++) {
      // Adding zero turns -0 into 0, so that a point on a cut always takes the upper side.
      Complex first = Complex.ofCartesian(a.re()[k], aIm[k] + 0.0);
      Complex value =
          op == Op.HANKEL1 && b.im() == null
              ? Bessel.hankel1(a.re()[k], b.re()[k])
              : scalar(op, first, Complex.ofCartesian(b.re()[k], bIm[k] + 0.0));
      re[k] = value.getReal();
      im[k] = value.getImaginary();
    }
    return new Samples(re, im);
  }

  private static Complex scalar(Op op, Complex a, Complex b) {
    return switch (op) {
      case DIVIDE -> a.divide(b);
      case POWER -> power(a, b);
      case SIN -> a.sin();
      case COS -> a.cos();
      case TAN -> a.tan();
      case ASIN -> a.asin();
      case ACOS -> a.acos();
      case ATAN -> a.atan();
      case SINH -> a.sinh();
      case COSH -> a.cosh();
      case TANH -> a.tanh();
      case LOG -> a.log();
      case SQRT -> a.sqrt();
      case BESSELJ -> Bessel.j((int) a.getReal(), b);
      case BESSELY -> Bessel.y((int) a.getReal(), b);
      case HANKEL1 -> Bessel.hankel1((int) a.getReal(), b);
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** Small whole powers are multiplied out, so that i^2 is exactly -1. */
  private static Complex power(Complex base, Complex exponent) {
    double n = exponent.getReal();
    if (exponent.getImaginary() != 0 || n != Math.rint(n) || Math.abs(n) > 32) {
      return base.norm() == 0 && n > 0 ? Complex.ZERO : base.pow(exponent);
    }
    Complex product = Complex.ONE;
    for (int k = 0; k < Math.abs(n); k++) {
      product = product.multiply(base);
    }
    return n < 0 ? Complex.ONE.divide(product) : product;
  }
}
