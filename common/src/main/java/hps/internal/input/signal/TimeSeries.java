package hps.internal.input.signal;

import hps.internal.input.formula.KeyLocation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/** A signal by its even samples. It is zero before and after them. */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
public record TimeSeries(double start, double interval, double[] samples) implements Serializable {
  /**
   * The integral of s(t) exp(2 pi i f t) over t, which suits the time factor exp(-i omega t). The
   * trapezoidal rule gives it exactly for a signal with nothing above the Nyquist frequency.
   */
  public Complex spectrum(Complex frequency) {
    Complex exponent = frequency.multiplyImaginary(2 * Math.PI);
    Complex step = exponent.multiply(interval).exp();
    double re = 0;
    double im = 0;
    for (int k = samples.length - 1; k >= 0; k--) {
      double next = re * step.real() - im * step.imag() + samples[k];
      im = re * step.imag() + im * step.real();
      re = next;
    }
    return Complex.ofCartesian(re, im).multiply(exponent.multiply(start).exp()).multiply(interval);
  }

  double time(int sample) {
    return start + sample * interval;
  }

  /** The largest magnitude up to some time. */
  double peak(double until) {
    return IntStream.range(0, samples.length)
        .filter(k -> time(k) <= until)
        .mapToDouble(k -> Math.abs(samples[k]))
        .max()
        .orElse(0);
  }

  public double nyquist() {
    return 0.5 / interval;
  }

  /** The integral of the square of s(t) exp(-damping t). */
  double energy(double damping) {
    return interval
        * IntStream.range(0, samples.length)
            .mapToDouble(k -> Math.pow(samples[k] * Math.exp(-damping * (start + k * interval)), 2))
            .sum();
  }

  /**
   * The integral of |s(t)| exp(-damping t), which no value of the spectrum with that damping
   * exceeds.
   */
  public double spectrumBound(double damping) {
    return interval
        * IntStream.range(0, samples.length)
            .mapToDouble(k -> Math.abs(samples[k]) * Math.exp(-damping * (start + k * interval)))
            .sum();
  }

  /** Without the samples at its ends that are lost in the rounding of the others. */
  TimeSeries trimmed(KeyLocation origin) {
    double peak = Arrays.stream(samples).map(Math::abs).max().orElse(0);
    if (peak == 0 || !Double.isFinite(peak)) {
      throw origin.refuse(
          peak == 0
              ? "the wavelet is zero throughout the record; check its units of time"
              : "the wavelet has a value that is not finite; correct it");
    }
    IntSummaryStatistics kept =
        IntStream.range(0, samples.length)
            .filter(k -> Math.abs(samples[k]) > 1e-16 * peak)
            .summaryStatistics();
    return new TimeSeries(
        start + kept.getMin() * interval,
        interval,
        Arrays.copyOfRange(samples, kept.getMin(), kept.getMax() + 1));
  }
}
