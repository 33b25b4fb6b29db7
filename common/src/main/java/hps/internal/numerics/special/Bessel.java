package hps.internal.numerics.special;

import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.gamma.Gamma;

/**
 * Bessel and Hankel functions, to about 13 digits of their envelope. The Hankel function grows with
 * its order, so it recurs upward stably; where J is the small solution, it follows from the ratio
 * of two neighbours and the Wronskian. A value that is not real, or does not exist, is NaN.
 */
public final class Bessel {
  private static final double ASYMPTOTIC_FROM = 20;
  private static final double LARGEST_COMPLEX_ARGUMENT = 1e7;

  private Bessel() {}

  /** Writes K0 re, K0 im, K1 re and K1 im of z, for Re z >= -|z| / 10, without allocating. */
  public static void k01(double zRe, double zIm, double[] out) {
    MacdonaldTable.k01(zRe, zIm, out);
  }

  /** The function of the first kind. */
  public static double j(double order, double x) {
    boolean whole = order == Math.rint(order);
    if (order < 0) {
      return whole ? parity(order) * j(-order, x) : hankel1(order, x).getReal();
    }
    if (x < 0) {
      return whole ? parity(order) * j(order, -x) : Double.NaN;
    }
    if (x < 1e-9) {
      return order > 100 ? 0 : Math.pow(x / 2, order) / (order == 0 ? 1 : Gamma.value(order + 1));
    }
    double[] h = hankelPair(order, x);
    if (!(x < order + 1)) {
      return h[0];
    }
    if (!Double.isFinite(h[3])) {
      return 0;
    }
    double ratio = 0;
    for (int k = depth(order); k > 0; k--) {
      ratio = x / (2 * (order + k) - x * ratio);
    }
    return 2 / (Math.PI * x) / (ratio * h[1] - h[3]);
  }

  /** The function of the second kind. */
  public static double y(double order, double x) {
    return order < 0 ? hankel1(order, x).getImaginary() : hankelPair(order, x)[1];
  }

  /** J + iY. */
  public static Complex hankel1(double order, double x) {
    if (order < 0) {
      Complex mirrored = hankel1(-order, x);
      return order == Math.rint(order)
          ? mirrored.multiply(parity(order))
          : mirrored.multiply(Complex.ofCis(-Math.PI * (order % 2)));
    }
    double[] h = hankelPair(order, x);
    return Complex.ofCartesian(order > 0 && x < order ? j(order, x) : h[0], h[1]);
  }

  /** The principal branch, cut along the negative real axis. */
  public static Complex hankel1(int order, Complex z) {
    if (order < 0) {
      return hankel1(-order, z).multiply(parity(order));
    }
    if (z.getImaginary() < 0) {
      return j(order, z).multiply(2).subtract(hankel1(order, z.conj()).conj());
    }
    return hankelPair(order, z)[0];
  }

  /** The function of the first kind. */
  public static Complex j(int order, Complex z) {
    if (z.getImaginary() == 0) {
      return Complex.ofCartesian(j(order, z.getReal()), 0);
    }
    if (order < 0) {
      return j(-order, z).multiply(parity(order));
    }
    if (z.getImaginary() < 0) {
      return j(order, z.conj()).conj();
    }
    if (!(z.abs() < LARGEST_COMPLEX_ARGUMENT)) {
      return Complex.ofCartesian(Double.NaN, Double.NaN);
    }
    Complex ratio = Complex.ZERO;
    for (int k = (int) Math.max(z.abs(), order) + depth(z.abs()); k > order; k--) {
      ratio = z.divide(z.multiply(ratio).subtractFrom(2.0 * k));
    }
    Complex[] h = hankelPair(order, z);
    return Complex.ofCartesian(0, 2 / Math.PI)
        .divide(z.multiply(ratio.multiply(h[0]).subtract(h[1])));
  }

  /** The function of the second kind, on the principal branch. */
  public static Complex y(int order, Complex z) {
    return hankel1(order, z).subtract(j(order, z)).multiplyImaginary(-1);
  }

  private static double parity(double order) {
    return order % 2 == 0 ? 1 : -1;
  }

  /** How far past the turning point a continued fraction must start to be exact to rounding. */
  private static int depth(double size) {
    return 20 + (int) (10 * Math.cbrt(size));
  }

  /** H of this order and the next, in the closed upper half-plane. */
  private static Complex[] hankelPair(int order, Complex z) {
    double[] h = firstHankels(z.getReal(), z.getImaginary());
    Complex low = Complex.ofCartesian(h[0], h[1]);
    Complex high = Complex.ofCartesian(h[2], h[3]);
    for (int k = 1; k <= order; k++) {
      Complex next = high.multiply(2.0 * k).divide(z).subtract(low);
      low = high;
      high = next;
    }
    return new Complex[] {low, high};
  }

  /** J and Y of this order, then of the next. */
  private static double[] hankelPair(double order, double x) {
    if (!(x > 0)) {
      return new double[] {Double.NaN, Double.NaN, Double.NaN, Double.NaN};
    }
    int steps = (int) order;
    double fraction = order - steps;
    double[] h = fraction == 0 ? firstHankels(x, 0) : fractionalHankels(fraction, x);
    for (int k = 1; k <= steps; k++) {
      for (int part = 0; part < 2; part++) {
        double next = 2 * (fraction + k) * h[2 + part] / x - h[part];
        h[part] = h[2 + part];
        h[2 + part] = next;
      }
    }
    return h;
  }

  /** H0(z) = -(2i / pi) K0(-iz) and H1(z) = -(2 / pi) K1(-iz). */
  private static double[] firstHankels(double re, double im) {
    double[] k = new double[4];
    Macdonald.k01(im, -re, k);
    double scale = 2 / Math.PI;
    return new double[] {scale * k[1], -scale * k[0], -scale * k[2], -scale * k[3]};
  }

  private static double[] fractionalHankels(double order, double x) {
    Complex wave =
        Complex.ofCis(x)
            .multiply(Complex.ofPolar(Math.sqrt(2 / (Math.PI * x)), -Math.PI * (order / 2 + 0.25)));
    Complex low = wave.multiply(amplitude(order, x));
    Complex high = wave.multiply(amplitude(order + 1, x)).multiplyImaginary(-1);
    return new double[] {low.getReal(), low.getImaginary(), high.getReal(), high.getImaginary()};
  }

  /**
   * The slowly varying factor of H: the mean of (1 + it / 2x)^p under the weight t^p exp(-t), with
   * p = order - 1/2, by its asymptotic series or by the trapezoidal rule in log t.
   */
  private static Complex amplitude(double order, double x) {
    Complex sum = Complex.ZERO;
    if (x >= ASYMPTOTIC_FROM) {
      Complex term = Complex.ONE;
      for (int k = 1; k < 2 * ASYMPTOTIC_FROM && term.norm() > 1e-34; k++) {
        sum = sum.add(term);
        term = term.multiplyImaginary((order * order - (k - 0.5) * (k - 0.5)) / (2 * k * x));
      }
      return sum;
    }
    double step = 0.1875;
    double power = order - 0.5;
    double lowest = Math.min(0, Math.log(x)) - 37 / (power + 1);
    for (double u = 21 * step; u > lowest; u -= step) {
      double t = Math.exp(u);
      Complex factor = Complex.ofCartesian(1, t / (2 * x)).pow(power);
      sum = sum.add(factor.multiply(Math.exp((power + 1) * u - t)));
    }
    return sum.multiply(step / Gamma.value(power + 1));
  }
}
