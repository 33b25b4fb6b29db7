package hps.internal.input.signal;

import hps.internal.input.formula.KeyLocation;

/**
 * The {@code seismograms} section.
 *
 * @param length of the record, which starts at time 0
 * @param interval between the samples; 0 if hps is to choose it
 * @param lowPass the frequency at which a filter halves the wavelet; 0 for no filter
 * @param tolerance the error that the choice of frequencies may cause, relative to the peak
 */
public record SeismogramRequest(
    Wavelet wavelet,
    double length,
    double interval,
    double lowPass,
    double tolerance,
    KeyLocation origin) {
  /** The most that SEG-Y's trace header can state. */
  public static final int MOST_SAMPLES = 65_535;

  /** The samples from time 0 to the record's end, so far apart. */
  public double samples(double apart) {
    return Math.floor(length / apart + 1e-6) + 1;
  }
}
