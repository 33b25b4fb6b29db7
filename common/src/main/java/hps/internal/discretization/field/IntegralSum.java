package hps.internal.discretization.field;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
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

  private double[] singularity = {};

  /** Adds a leaf's part, whose error lies at a singular point if one is given. */
  void add(double partRe, double partIm, double size, double partError, double @Nullable [] point) {
    add(
        packed(
            point == null ? new double[0] : point,
            partRe,
            partIm,
            size,
            partError,
            1,
            point == null ? 0 : partError));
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
      singularity = Arrays.copyOfRange(other, 6, other.length);
    }
  }

  /** As it travels between tasks. */
  double[] packed() {
    return packed(singularity, re, im, magnitude, error, parts, singularError);
  }

  private static double[] packed(double[] point, double... figures) {
    return DoubleStream.concat(Arrays.stream(figures), Arrays.stream(point)).toArray();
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
          + Arrays.stream(singularity)
              .mapToObj(own -> String.format(Locale.ROOT, "%.4g", own))
              .collect(Collectors.joining(", ", "(", ")"))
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
