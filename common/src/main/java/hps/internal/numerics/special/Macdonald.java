package hps.internal.numerics.special;

import java.util.stream.IntStream;

/** The modified Bessel functions K0 and K1 in the right half-plane, and a little beyond. */
final class Macdonald {
  private static final double EULER_GAMMA = 0.5772156649015329;
  private static final double STEP = 0.21875;
  private static final double[] GAUSSIAN =
      IntStream.range(0, 31).mapToDouble(k -> Math.exp(-k * STEP * k * STEP)).toArray();

  private Macdonald() {}

  static void k01(double re, double im, double[] out) {
    double squared = re * re + im * im;
    double size = squared > 1e-290 && squared < 1e290 ? Math.sqrt(squared) : Math.hypot(re, im);
    if (size <= 2) {
      powerSeries(re, im, size, out);
      return;
    }
    double inverseRe = re / size / size;
    double inverseIm = -im / size / size;
    if (size < 20) {
      integral(inverseRe, inverseIm, size < 7 ? 1 : 2, out);
    } else {
      asymptoticSeries(inverseRe, inverseIm, out);
    }
    // Both give K over sqrt(pi / 2z) exp(-z).
    double rootRe = Math.sqrt((1 / size + inverseRe) / 2);
    double rootIm = inverseIm / (2 * rootRe);
    double decay = Math.sqrt(Math.PI / 2) * Math.exp(-re);
    double cos = decay * Math.cos(im);
    double sin = decay * Math.sin(im);
    double factorRe = rootRe * cos + rootIm * sin;
    double factorIm = rootIm * cos - rootRe * sin;
    for (int k = 0; k < 4; k += 2) {
      double product = out[k] * factorRe - out[k + 1] * factorIm;
      out[k + 1] = out[k] * factorIm + out[k + 1] * factorRe;
      out[k] = product;
    }
  }

  /** K0 is the sum of (H_k - gamma - log(z/2)) (z/2)^2k / k!^2, and K1 is minus its derivative. */
  private static void powerSeries(double re, double im, double size, double[] out) {
    double quarterRe = (re * re - im * im) / 4;
    double quarterIm = re * im / 2;
    double logRe = -Math.log(size / 2) - EULER_GAMMA;
    double logIm = re == 0 ? -Math.copySign(Math.PI / 2, im) : -Math.atan2(im, re);
    double termRe = 1;
    double termIm = 0;
    double k0Re = 0;
    double k0Im = 0;
    double zk1Re = 0;
    double zk1Im = 0;
    for (int k = 0; k < 3 || Math.abs(termRe) + Math.abs(termIm) > 1e-19; k++) {
      double partRe = termRe * logRe - termIm * logIm;
      double partIm = termRe * logIm + termIm * logRe;
      k0Re += partRe;
      k0Im += partIm;
      zk1Re += termRe - 2 * k * partRe;
      zk1Im += termIm - 2 * k * partIm;
      double inverse = 1.0 / (k + 1);
      logRe += inverse;
      double next = (termRe * quarterRe - termIm * quarterIm) * inverse * inverse;
      termIm = (termRe * quarterIm + termIm * quarterRe) * inverse * inverse;
      termRe = next;
    }
    out[0] = k0Re;
    out[1] = k0Im;
    out[2] = (zk1Re * (re / size) + zk1Im * (im / size)) / size;
    out[3] = (zk1Im * (re / size) - zk1Re * (im / size)) / size;
  }

  /**
   * The Gaussian means of 1/w and 2 s^2 w, w = sqrt(1 + s^2 / 2z), by the trapezoidal rule. The
   * branch points move away from the real axis as z grows, which allows a longer stride.
   */
  private static void integral(double inverseRe, double inverseIm, int stride, double[] out) {
    double k0Re = 0.5;
    double k0Im = 0;
    double k1Re = 0;
    double k1Im = 0;
    for (int k = stride; k < GAUSSIAN.length; k += stride) {
      double square = k * STEP * k * STEP;
      double re = 1 + square * inverseRe / 2;
      double im = square * inverseIm / 2;
      double size = Math.sqrt(re * re + im * im);
      double rootRe = Math.sqrt((size + re) / 2);
      double rootIm = im / (2 * rootRe);
      double weight = GAUSSIAN[k] / size;
      k0Re += weight * rootRe;
      k0Im -= weight * rootIm;
      k1Re += GAUSSIAN[k] * square * rootRe;
      k1Im += GAUSSIAN[k] * square * rootIm;
    }
    double scale = 2 * stride * STEP / Math.sqrt(Math.PI);
    out[0] = scale * k0Re;
    out[1] = scale * k0Im;
    out[2] = 2 * scale * k1Re;
    out[3] = 2 * scale * k1Im;
  }

  private static void asymptoticSeries(double inverseRe, double inverseIm, double[] out) {
    double termRe = 1;
    double termIm = 0;
    out[0] = 1;
    out[1] = 0;
    out[2] = 1;
    out[3] = 0;
    for (int k = 1; k < 40 && Math.abs(termRe) + Math.abs(termIm) > 1e-17; k++) {
      double factor = -(k - 0.5) * (k - 0.5) / (2 * k);
      double next = factor * (termRe * inverseRe - termIm * inverseIm);
      termIm = factor * (termRe * inverseIm + termIm * inverseRe);
      termRe = next;
      double toK1 = -(k + 0.5) / (k - 0.5);
      out[0] += termRe;
      out[1] += termIm;
      out[2] += toK1 * termRe;
      out[3] += toK1 * termIm;
    }
  }
}
