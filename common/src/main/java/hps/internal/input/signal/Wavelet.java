package hps.internal.input.signal;

import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A source's strength in time, as a problem file gives it. No file is opened before it is sampled.
 */
public interface Wavelet extends Serializable {
  /** Its samples; a formula's go from 0 to the given time. */
  TimeSeries sampled(double until);

  /** The same, where a file that can be read in two ways gets a warning instead of a refusal. */
  default TimeSeries sampled(double until, Consumer<String> warnings) {
    return sampled(until);
  }

  /** (1 - 2 a^2) exp(-a^2) with a = pi peak (t - delay). */
  record Ricker(double peak, double delay) implements Wavelet {
    /** In periods of the peak frequency. At time 0 the wavelet is then 1e-8 of its height. */
    public static final double USUAL_DELAY = 1.5;

    /** Over two periods on each side, which is exact to rounding in time and in frequency. */
    @Override
    public TimeSeries sampled(double until) {
      int perPeriod = 32;
      double[] samples = new double[4 * perPeriod + 1];
      Arrays.setAll(
          samples,
          k -> {
            double square = Math.pow(Math.PI * ((double) k / perPeriod - 2), 2);
            return (1 - 2 * square) * Math.exp(-square);
          });
      return new TimeSeries(delay - 2 / peak, 1 / (perPeriod * peak), samples);
    }
  }

  /** A real formula whose first variable is the time. It is zero before time 0. */
  record OfFormula(Formula formula) implements Wavelet {
    private static final int SAMPLES = 1 << 15;

    /** In the middle of each interval, so that a jump at time 0 is integrated rightly. */
    @Override
    public TimeSeries sampled(double until) {
      double interval = until / SAMPLES;
      double[] times = new double[SAMPLES];
      Arrays.setAll(times, k -> (k + 0.5) * interval);
      return new TimeSeries(
              times[0],
              interval,
              formula.at(SamplePoints.scattered(times, new double[SAMPLES])).re())
          .trimmed(formula.origin());
    }
  }
}
