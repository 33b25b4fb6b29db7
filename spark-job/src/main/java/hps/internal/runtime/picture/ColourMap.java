package hps.internal.runtime.picture;

import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/** Colours whose lightness changes evenly, as paths through Ottosson's Oklab space. */
enum ColourMap {
  /** Blue through near-white to red, equally dark at equal distances from the middle. */
  DIVERGING(
      t -> {
        double away = Math.abs(2 * t - 1);
        return rgb(
            0.975 - 0.595 * away,
            0.16 * Math.sin(2.1 * away),
            t < 0.5 ? 235 + 27 * away : 48 - 28 * away);
      }),

  /** Dark violet through blue and green to yellow. */
  SEQUENTIAL(t -> rgb(0.28 + 0.64 * t, 0.135 - 0.045 * Math.sin(4.4 * t), 310 - 208 * t));

  private static final int STEPS = 510;

  @SuppressWarnings("ImmutableEnumChecker") // Never written to.
  private final int[] colours;

  ColourMap(DoubleToIntFunction path) {
    colours =
        IntStream.rangeClosed(0, STEPS).map(k -> path.applyAsInt(k / (double) STEPS)).toArray();
  }

  /** The colour, as 0xRRGGBB, at a fraction of the way; beyond an end, that of the end. */
  int at(double fraction) {
    return colours[(int) Math.round(Math.max(0, Math.min(1, fraction)) * STEPS)];
  }

  private static int rgb(double lightness, double chroma, double hueDegrees) {
    double a = chroma * Math.cos(Math.toRadians(hueDegrees));
    double b = chroma * Math.sin(Math.toRadians(hueDegrees));
    double l = Math.pow(lightness + 0.39634 * a + 0.21580 * b, 3);
    double m = Math.pow(lightness - 0.10556 * a - 0.06385 * b, 3);
    double s = Math.pow(lightness - 0.08948 * a - 1.29149 * b, 3);
    return (encode(4.07674 * l - 3.30771 * m + 0.23097 * s) << 16)
        | (encode(-1.26844 * l + 2.60976 * m - 0.34132 * s) << 8)
        | encode(-0.00420 * l - 0.70342 * m + 1.70761 * s);
  }

  private static int encode(double linear) {
    double v = Math.max(0, Math.min(1, linear));
    return (int)
        Math.round(255 * (v < 0.0031308 ? 12.92 * v : 1.055 * Math.pow(v, 1 / 2.4) - 0.055));
  }
}
