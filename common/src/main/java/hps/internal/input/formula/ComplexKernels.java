package hps.internal.input.formula;

import hps.internal.numerics.special.Bessel;
import org.apache.commons.numbers.complex.Complex;

/** Instructions with a complex operand or result. Functions take their principal branch. */
final class ComplexKernels {
  private ComplexKernels() {}

  static SampleValues apply(Opcode op, SampleValues[] operands) {
    SampleValues a = operands[0];
    SampleValues b = operands[Math.min(1, operands.length - 1)];
    return switch (op) {
      case RE -> new SampleValues(a.re(), null);
      case IM -> new SampleValues(imaginary(a), null);
      case ABS -> new SampleValues(RealKernels.apply(Opcode.HYPOT, a.re(), imaginary(a)), null);
      case CONJ -> new SampleValues(a.re(), RealKernels.apply(Opcode.NEGATE, imaginary(a)));
      case NEGATE ->
          new SampleValues(RealKernels.apply(op, a.re()), RealKernels.apply(op, imaginary(a)));
      case ADD, SUBTRACT ->
          new SampleValues(
              RealKernels.apply(op, a.re(), b.re()),
              RealKernels.apply(op, imaginary(a), imaginary(b)));
      case MULTIPLY -> multiply(a, b);
      case DIVIDE -> b.im() == null ? byReal(op, a, b) : pointwise(op, a, b);
      case EXP -> exp(a);
      case IF ->
          new SampleValues(
              RealKernels.choose(a.re(), b.re(), operands[2].re()),
              RealKernels.choose(a.re(), imaginary(b), imaginary(operands[2])));
      default -> pointwise(op, a, b);
    };
  }

  private static double[] imaginary(SampleValues values) {
    double[] im = values.im();
    return im == null ? new double[values.re().length] : im;
  }

  private static SampleValues byReal(Opcode op, SampleValues a, SampleValues real) {
    return new SampleValues(
        RealKernels.apply(op, a.re(), real.re()), RealKernels.apply(op, imaginary(a), real.re()));
  }

  private static SampleValues multiply(SampleValues a, SampleValues b) {
    double[] aIm = a.im();
    double[] bIm = b.im();
    if (aIm == null || bIm == null) {
      return aIm == null ? byReal(Opcode.MULTIPLY, b, a) : byReal(Opcode.MULTIPLY, a, b);
    }
    double[] aRe = a.re();
    double[] bRe = b.re();
    double[] re = new double[aRe.length];
    double[] im = new double[aRe.length];
    for (int k = 0; k < re.length; k++) {
      re[k] = aRe[k] * bRe[k] - aIm[k] * bIm[k];
      im[k] = aRe[k] * bIm[k] + aIm[k] * bRe[k];
    }
    return new SampleValues(re, im);
  }

  private static SampleValues exp(SampleValues a) {
    double[] angle = imaginary(a);
    SampleValues turn =
        new SampleValues(
            RealKernels.apply(Opcode.COS, angle), RealKernels.apply(Opcode.SIN, angle));
    return byReal(
        Opcode.MULTIPLY, turn, new SampleValues(RealKernels.apply(Opcode.EXP, a.re()), null));
  }

  private static SampleValues pointwise(Opcode op, SampleValues a, SampleValues b) {
    double[] aIm = imaginary(a);
    double[] bIm = imaginary(b);
    double[] re = new double[aIm.length];
    double[] im = new double[aIm.length];
    for (int k = 0; k < re.length; k++) {
      // Adding zero turns -0 into 0, so that a point on a cut always takes the upper side.
      Complex first = Complex.ofCartesian(a.re()[k], aIm[k] + 0.0);
      Complex value =
          op == Opcode.HANKEL1 && b.im() == null
              ? Bessel.hankel1(a.re()[k], b.re()[k])
              : scalar(op, first, Complex.ofCartesian(b.re()[k], bIm[k] + 0.0));
      re[k] = value.getReal();
      im[k] = value.getImaginary();
    }
    return new SampleValues(re, im);
  }

  private static Complex scalar(Opcode op, Complex a, Complex b) {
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
