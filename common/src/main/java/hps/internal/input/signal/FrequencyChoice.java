package hps.internal.input.signal;

import hps.error.BadInputException;
import hps.internal.input.formula.Formula;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Consumer;

/** Chooses the frequencies that a wavelet and a record need. */
public final class FrequencyChoice {
  private static final int MOST_FREQUENCIES = 4096;

  /**
   * The period over the record's length. A shorter one needs fewer frequencies but more damping,
   * which magnifies errors by the tolerance to the power of minus the inverse of this.
   */
  private static final double DAMPED_PERIOD = 1.5;

  /** Without damping, only time lets the waves die away. */
  private static final double UNDAMPED_PERIOD = 3;

  /** The share of the energy that defines the wavelet's band. */
  private static final double BULK = 0.99;

  /** A smooth wavelet needs frequencies up to two to four times its band. */
  private static final double LONGEST_TAIL = 5;

  private final SeismogramRequest request;
  private final TimeSeries wavelet;

  /** Reads the wavelet, and refuses one that does not suit the record. */
  public FrequencyChoice(SeismogramRequest request, Consumer<String> warnings) {
    this.request = request;
    // So late that the damping hides the jump where a formula is cut off.
    double until = 2 * DAMPED_PERIOD * request.length();
    TimeSeries given = request.wavelet().sampled(until, warnings);
    double peak = given.peak(Double.POSITIVE_INFINITY);
    if (given.peak(request.length()) < 1e-3 * peak) {
      throw refuse(
          "the wavelet comes after the record's end at %s; give its times and the length in one unit, usually seconds"
              .formatted(Formula.show(request.length())));
    }
    wavelet = request.lowPass() == 0 ? given : filtered(given, until);
    if (wavelet.peak(request.length()) < 1e-6 * peak) {
      throw refuse("low_pass leaves nothing of the wavelet; raise it");
    }
  }

  private TimeSeries filtered(TimeSeries given, double until) {
    if (request.lowPass() > 0.75 * given.nyquist()) {
      throw refuse(
          "the wavelet's samples hold only frequencies below %s, so low_pass must be at most 3/4 of that; lower it"
              .formatted(rounded(given.nyquist())));
    } else if (request.lowPass() * (request.length() - Math.min(0, given.start()))
        > MOST_FREQUENCIES) {
      throw tooMany();
    }
    return LowPass.apply(given, request.lowPass(), until);
  }

  /** When the wavelet begins. */
  public double onset() {
    return wavelet.start();
  }

  /**
   * The frequencies, with the wavelet's spectrum at them.
   *
   * @param damped whether they may be complex
   * @param advance by how long waves may precede the wavelet, as an incident one does upstream
   */
  public FourierSynthesis choose(boolean damped, double advance) {
    double length = request.length();
    // What comes before time 0 wraps to the period's end, which must lie beyond the record.
    double span = length + Math.max(0, advance - onset());
    double period = damped ? Math.max(DAMPED_PERIOD * length, span) : UNDAMPED_PERIOD * span;
    double damping = damped ? -Math.log(request.tolerance()) / period : 0;
    int examined = (int) Math.min(2 * MOST_FREQUENCIES, Math.ceil(wavelet.nyquist() * period));
    FourierSynthesis all = FourierSynthesis.of(wavelet, period, damping, examined);
    if (examined > MOST_FREQUENCIES
        && all.energy(MOST_FREQUENCIES) < BULK * wavelet.energy(damping)) {
      throw tooMany();
    }
    // The damping makes an early wave larger, and with it what the omitted frequencies leave of it.
    int count =
        all.countFor(
            request.tolerance() * wavelet.peak(length) * Math.exp(-damping * advance), length);
    double band = band(all);
    boolean aliased = count > 0.95 * wavelet.nyquist() * period;
    if (request.lowPass() == 0 && (aliased || count > LONGEST_TAIL * (band * period + 1))) {
      throw refuse(
          ("the wavelet has 99%% of its energy below the frequency %s, but a jump, a kink, noise or coarse samples carry"
                  + " its spectrum on to %s or beyond. Let it start and end smoothly, or filter it with low_pass: %s")
              .formatted(
                  rounded(band),
                  rounded(count / period),
                  rounded(Math.min(1.5 * band, 0.7 * wavelet.nyquist()))));
    } else if (count > MOST_FREQUENCIES) {
      throw tooMany();
    }
    return all.truncated(Math.min(examined, Math.max(2, count)));
  }

  /** The frequency below which nearly all of the wavelet's energy lies. */
  public static double band(FourierSynthesis synthesis) {
    double bulk = BULK * synthesis.energy(synthesis.count());
    int below = 0;
    int above = synthesis.count();
    while (above - below > 1) {
      int middle = (below + above) / 2;
      if (synthesis.energy(middle) < bulk) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return above / synthesis.period();
  }

  /** To three digits, for a message. */
  public static String rounded(double value) {
    return Formula.show(new BigDecimal(value, new MathContext(3)).doubleValue());
  }

  private BadInputException tooMany() {
    return refuse(
        "this wavelet and a record of length %s need more than the limit of %s frequencies; check that the length is in seconds, or shorten it"
            .formatted(Formula.show(request.length()), MOST_FREQUENCIES));
  }

  private BadInputException refuse(String fault) {
    return request.origin().refuse(fault);
  }
}
