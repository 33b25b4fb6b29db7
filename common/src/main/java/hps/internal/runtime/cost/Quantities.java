package hps.internal.runtime.cost;

import java.math.BigDecimal;
import java.math.MathContext;

/** Estimates, written with no more digits than they deserve. */
public final class Quantities {
  private static final String[] PREFIXES = {"", "k", "M", "G", "T", "P", "E", "Z"};

  private Quantities() {}

  public static String bytes(double count) {
    return of(count, "B");
  }

  /** With a decimal prefix, as in {@code 1.25 GB}. */
  public static String of(double count, String unit) {
    int prefix = 0;
    double scaled = count;
    while (scaled >= 999.5 && prefix < PREFIXES.length - 1) {
      scaled /= 1000;
      prefix++;
    }
    return digits(scaled, 3) + " " + PREFIXES[prefix] + unit;
  }

  public static String time(double seconds) {
    if (seconds < 100) {
      return digits(seconds, seconds < 1 ? 1 : 2) + " s";
    }
    return seconds < 6000 ? digits(seconds / 60, 2) + " min" : digits(seconds / 3600, 2) + " h";
  }

  /** Rounded to so many significant digits. */
  public static String digits(double value, int count) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(count)).stripTrailingZeros();
    return Math.abs(value) < 1e9 && Math.abs(value) > 1e-5
        ? rounded.toPlainString()
        : rounded.toString();
  }
}
