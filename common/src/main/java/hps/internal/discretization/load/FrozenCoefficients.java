package hps.internal.discretization.load;

import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.input.formula.KeyLocation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.apache.commons.numbers.complex.Complex;

/**
 * The operator with its coefficients fixed at their values at a source. Its second-order part is
 * {@code scale} times the real shape [xx, xy; xy, yy], whose determinant is 1.
 *
 * @param driftX with {@code driftY}, the exponent's gradient that takes the first-order terms away
 * @param drifts whether the first-order terms are frozen too, or left to the remainder
 */
public record FrozenCoefficients(
    PdeCoefficients coefficients,
    Complex scale,
    double xx,
    double xy,
    double yy,
    double driftX,
    double driftY,
    boolean drifts) {

  /** Beyond this Peclet number of a leaf, the exponential would only be harder to resolve. */
  private static final double MOST_DRIFT = 30;

  private static final double SLIGHT_GAIN = 0.1;

  /** From the constants at a source, in a leaf of the given size. */
  static FrozenCoefficients of(PdeCoefficients at, double size, KeyLocation source) {
    FrozenCoefficients drifting = of(at, true, source);
    return !at.c11().complex()
            && !at.drift().x().complex()
            && !at.drift().y().complex()
            && Math.hypot(drifting.driftX, drifting.driftY) * size <= MOST_DRIFT
        ? drifting
        : of(at, false, source);
  }

  /** From constants close to this one's, with the same choice about the drift. */
  FrozenCoefficients near(PdeCoefficients at, KeyLocation source) {
    return of(at, drifts, source);
  }

  private static FrozenCoefficients of(PdeCoefficients at, boolean drifts, KeyLocation source) {
    Complex c11 = Pointwise.at(at.c11(), 0);
    Complex tilt = Pointwise.at(at.c12(), 0).divide(c11);
    Complex ratio = Pointwise.at(at.c22(), 0).divide(c11);
    if (Math.abs(tilt.imag()) + Math.abs(ratio.imag()) > 1e-12 * ratio.abs()) {
      throw source.refuse(
          "a point source needs c11, c12 and c22 to have one complex phase where it lies; give a"
              + " narrow load instead");
    }
    double root = Math.sqrt(ratio.real() - tilt.real() * tilt.real());
    Complex scale = c11.multiply(root);
    double xx = 1 / root;
    double xy = tilt.real() / root;
    double yy = ratio.real() / root;
    Complex b1 = Pointwise.at(at.drift().x(), 0).divide(scale);
    Complex b2 = Pointwise.at(at.drift().y(), 0).divide(scale);
    double driftX = (yy * b1.real() - xy * b2.real()) / 2;
    double driftY = (xx * b2.real() - xy * b1.real()) / 2;
    if (drifts) {
      return new FrozenCoefficients(at, scale, xx, xy, yy, driftX, driftY, true);
    }
    var still = new PdeCoefficients(at.c11(), at.c12(), at.c22(), VectorField.ZERO, at.c());
    return new FrozenCoefficients(still, scale, xx, xy, yy, 0, 0, false);
  }

  boolean isComplex() {
    return coefficients.c11().complex() || coefficients.c().complex();
  }

  /** The mu of K0(mu rho): minus i times the wavenumber, for a wave. */
  Complex decay() {
    double drift = xx * driftX * driftX + 2 * xy * driftX * driftY + yy * driftY * driftY;
    Complex square = Pointwise.at(coefficients.c(), 0).divide(scale).add(drift);
    // A wave with a slight gain stays outgoing, so that the field is smooth in the loss at zero.
    return square.real() < 0 && square.imag() >= 0 && square.imag() <= -SLIGHT_GAIN * square.real()
        ? square.negate().sqrt().multiplyImaginary(-1).add(0.0)
        : square.sqrt();
  }

  /** The same medium as seen across a periodic side. */
  FrozenCoefficients turned(PeriodicTransform motion) {
    double c = motion.cos();
    double s = motion.sin();
    if (s == 0 && c == 1) {
      return this;
    }
    double newXx = c * c * xx - 2 * c * s * xy + s * s * yy;
    double newXy = c * s * (xx - yy) + (c * c - s * s) * xy;
    double newYy = xx + yy - newXx;
    Matrix a = Pointwise.constant(scale);
    VectorField drift = coefficients.drift().times(c).plus(coefficients.drift().turned().times(s));
    PdeCoefficients medium =
        new PdeCoefficients(
            a.scaled(newXx), a.scaled(newXy), a.scaled(newYy), drift, coefficients.c());
    return new FrozenCoefficients(
        medium,
        scale,
        newXx,
        newXy,
        newYy,
        c * driftX - s * driftY,
        s * driftX + c * driftY,
        drifts);
  }
}
