package hps.internal.input.signal;

/**
 * A filter of zero phase whose response is a box smoothed by a Gaussian. Its kernel, a sinc times a
 * Gaussian, is short in time, as it must be for a damped transform.
 */
final class LowPass {
  /**
   * The Gaussian's deviation over the corner frequency: the response falls from 3/4 to 5/4 of that.
   */
  private static final double TRANSITION = 0.08;

  /** The kernel's half width in periods of the corner frequency, where it is below 1e-12. */
  private static final double REACH = 14;

  private static final int SAMPLES_PER_PERIOD = 8;

  private LowPass() {}

  /** The signal up to some time, with its spectrum halved at the corner frequency. */
  static TimeSeries apply(TimeSeries signal, double corner, double until) {
    double reach = REACH / corner;
    double interval = 1 / (SAMPLES_PER_PERIOD * corner);
    double start = signal.start() - reach;
    double end = Math.min(until, signal.time(signal.samples().length - 1) + reach);
    double[] filtered = new double[(int) Math.ceil((end - start) / interval) + 1];
    for (int k = 0; k < filtered.length; k++) {
      double time = start + k * interval;
      int first = (int) Math.max(0, (time - reach - signal.start()) / signal.interval());
      for (int n = first; n < signal.samples().length && signal.time(n) < time + reach; n++) {
        filtered[k] += signal.samples()[n] * kernel(corner * (time - signal.time(n)));
      }
      filtered[k] *= corner * signal.interval();
    }
    return new TimeSeries(start, interval, filtered);
  }

  private static double kernel(double periods) {
    double sinc = periods == 0 ? 2 : Math.sin(2 * Math.PI * periods) / (Math.PI * periods);
    return sinc * Math.exp(-2 * Math.pow(Math.PI * TRANSITION * periods, 2));
  }
}
