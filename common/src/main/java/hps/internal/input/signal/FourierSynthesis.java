package hps.internal.input.signal;

import hps.internal.numerics.dense.Matrix;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * Signals in time from a medium's responses U at evenly spaced frequencies: the trapezoidal rule
 * for u(t) = 2 Re of the integral of W(f) U(f) exp(-2 pi i f t) over positive f, where W is the
 * wavelet's spectrum.
 *
 * <p>The rule adds to u(t) what arrives a period later, which is the wrap-around. On a path above
 * the real axis that comes in times exp(-damping period), while errors in U grow as exp(damping t).
 *
 * @param damping 2 pi times the frequencies' imaginary part
 * @param spectrum W at each frequency
 */
public record FourierSynthesis(double period, double damping, List<Complex> spectrum) {

  static FourierSynthesis of(TimeSeries wavelet, double period, double damping, int count) {
    FourierSynthesis path = new FourierSynthesis(period, damping, List.of());
    return new FourierSynthesis(
        period,
        damping,
        IntStream.range(0, count).mapToObj(path::frequency).map(wavelet::spectrum).toList());
  }

  FourierSynthesis truncated(int count) {
    return new FourierSynthesis(period, damping, List.copyOf(spectrum.subList(0, count)));
  }

  public int count() {
    return spectrum.size();
  }

  public boolean isDamped() {
    return damping > 0;
  }

  /** Real ones lie half a step off, since open space has no solution at the frequency 0. */
  public Complex frequency(int index) {
    return Complex.ofCartesian(
        (isDamped() ? index : index + 0.5) / period, damping / (2 * Math.PI));
  }

  /** The real part of the last frequency. */
  public double highest() {
    return frequency(count() - 1).real();
  }

  /** The factor of one response in the sum, at time 0. */
  public Complex weight(int index) {
    return spectrum.get(index).multiply((isDamped() && index == 0 ? 1 : 2) / period);
  }

  /** The factor of one response in the sum, at some time. */
  private Complex weight(int index, double time) {
    return weight(index).multiply(frequency(index).multiplyImaginary(-2 * Math.PI * time).exp());
  }

  /** The energy of the damped wavelet in the first so many frequencies. */
  double energy(int count) {
    return IntStream.range(0, count)
        .mapToDouble(k -> weight(k).abs() * spectrum.get(k).abs())
        .sum();
  }

  /**
   * The real matrix that gives a signal at these times from the responses' real and imaginary parts
   * in turn.
   */
  public Matrix matrix(double[] times) {
    Matrix matrix = Matrix.zeros(times.length, 2 * count(), false);
    for (int k = 0; k < count(); k++) {
      for (int n = 0; n < times.length; n++) {
        Complex factor = weight(k, times[n]);
        matrix.set(n + 2 * k * times.length, factor.real(), 0);
        matrix.set(n + (2 * k + 1) * times.length, -factor.imag(), 0);
      }
    }
    return matrix;
  }

  /**
   * The fewest frequencies that give the wavelet itself to within an error, from time 0 to an end.
   */
  int countFor(double error, double end) {
    // Two samples to the shortest period.
    double[] omitted = new double[(int) Math.ceil(2 * count() * end / period) + 2];
    double step = end / (omitted.length - 1);
    for (int k = count() - 1; k > 0; k--) {
      Complex turn = frequency(k).multiplyImaginary(-2 * Math.PI * step).exp();
      double re = weight(k).real();
      double im = weight(k).imag();
      for (int n = 0; n < omitted.length; n++) {
        omitted[n] += re;
        if (Math.abs(omitted[n]) > error) {
          return k + 1;
        }
        double next = re * turn.real() - im * turn.imag();
        im = re * turn.imag() + im * turn.real();
        re = next;
      }
    }
    return 1;
  }
}
