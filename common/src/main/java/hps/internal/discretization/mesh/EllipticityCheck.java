package hps.internal.discretization.mesh;

import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;

/** Refuses second-order coefficients whose symbol vanishes, at a point or between two points. */
public final class EllipticityCheck {
  private final Operator operator;
  private final boolean signMayJump;
  private double sign;

  /** For the points of one leaf. */
  public EllipticityCheck(Operator operator) {
    this(operator, false);
  }

  /**
   * Between leaves, a diffusion may jump to the other sign, as it does at the surface of a metal.
   */
  EllipticityCheck(Operator operator, boolean signMayJump) {
    this.operator = operator;
    this.signMayJump = signMayJump;
  }

  /** Each argument is a constant or has a value for each site. */
  public void check(Matrix c11, Matrix c12, Matrix c22, SamplePoints sites) {
    int count = Math.max(c11.size(), Math.max(c12.size(), c22.size()));
    boolean real = !c11.complex() && !c12.complex() && !c22.complex();
    for (int k = 0; k < count; k++) {
      Complex a = Pointwise.at(c11, k);
      Complex b = Pointwise.at(c12, k);
      Complex c = Pointwise.at(c22, k);
      if (real
          ? !(a.real() * c.real() > b.real() * b.real() * (1 + 1e-14)) || a.real() * sign < 0
          : !hasRootsOnBothSides(a, b, c)) {
        throw refusal(sites.x(k), sites.y(k), a, b, c);
      }
      sign = real && !signMayJump ? Math.signum(a.real()) : sign;
    }
  }

  /** Proper ellipticity: a z^2 + 2 b z + c has one root above the real axis and one below. */
  private static boolean hasRootsOnBothSides(Complex a, Complex b, Complex c) {
    Complex root = b.multiply(b).subtract(a.multiply(c)).sqrt();
    Complex first = root.subtract(b).divide(a);
    Complex second = root.add(b).negate().divide(a);
    return first.imag() * second.imag() < -1e-26 * first.abs() * second.abs();
  }

  private RuntimeException refusal(double x, double y, Complex a, Complex b, Complex c) {
    String fault =
        String.format(Locale.ROOT, "the operator is not elliptic at (%.6g, %.6g), where ", x, y);
    fault +=
        operator.equation().diffusion() != null
            ? "the diffusion is "
                + show(a)
                + "; it must keep one sign within each leaf, away from 0"
            : "c11 = %s, c12 = %s and c22 = %s; c11 c22 must exceed c12^2 everywhere, with c11 of one sign"
                .formatted(show(a), show(b), show(c));
    return operator.refuse("equation", fault);
  }

  private static String show(Complex z) {
    return z.imag() == 0
        ? String.format(Locale.ROOT, "%.4g", z.real())
        : String.format(Locale.ROOT, "%.4g%+.4gi", z.real(), z.imag());
  }
}
