package hps.internal.discretization.field;

import hps.internal.input.shape.Vec;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** One case's integral as it is summed over leaves, with what is known of its quadrature error. */
public final class IntegralSum {
  /** A larger error, beside the integral of the integrand's modulus, gets a warning. */
  private static final double POOR = 1e-7;

  private double re;
  private double im;
  private double magnitude;
  private double error;
  private double parts;

  /** The largest error at a point toward which a rule was graded, and that point. */
  private double singularError;

  private Vec singularity = Vec.ZERO;

  /** Adds a leaf's part, whose error lies at a singular point if one is given. */
  void add(double partRe, double partIm, double size, double partError, @Nullable Vec point) {
    Vec at = point == null ? Vec.ZERO : point;
    add(
        new double[] {
          partRe, partIm, size, partError, 1, point == null ? 0 : partError, at.x(), at.y()
        });
  }

  /** Adds another sum, given by {@link #packed}. */
  public void add(double[] other) {
    re += other[0];
    im += other[1];
    magnitude += other[2];
    error += other[3];
    parts += other[4];
    if (other[5] > singularError) {
      singularError = other[5];
      singularity = new Vec(other[6], other[7]);
    }
  }

  /** As it travels between tasks. */
  double[] packed() {
    return new double[] {
      re, im, magnitude, error, parts, singularError, singularity.x(), singularity.y()
    };
  }

  double typicalMagnitude() {
    return magnitude / Math.max(1, parts);
  }

  public Complex value() {
    return Complex.ofCartesian(re, im);
  }

  /** Why the value should be doubted, or null. */
  public @Nullable String fault() {
    if (parts == 0) {
      return "its shape or curve has no part in the domain, so the integral is 0";
    }
    if (singularError > POOR * magnitude) {
      return "the integral diverges at "
          + singularity
          + ", or converges too slowly to be computed; leave out a disc around that point";
    }
    return error > POOR * magnitude
        ? String.format(
            Locale.ROOT,
            "the integrand is too rough for the leaves or singular along a curve, so the integral may be off by %.0e of that of its modulus, or diverge; compare with a finer mesh",
            error / magnitude)
        : null;
  }
}
