package hps.internal.discretization.load;

import hps.internal.discretization.geometry.VectorField;
import hps.internal.discretization.leaf.PdeCoefficients;
import hps.internal.input.formula.KeyLocation;
import hps.internal.numerics.dense.Pointwise;

/** What a point source is in space, and so how its field spreads. */
public enum Radiation {
  /** A line across the plane. */
  PLANE,
  /**
   * A ring around the axis of an axisymmetric problem. Close to it, the field is that of a line in
   * a drift.
   */
  RING,
  /** A point on that axis. */
  ON_THE_AXIS;

  /**
   * The constant operator whose Green's function is subtracted, from the coefficients at a source
   * of this radius.
   */
  PdeCoefficients frozen(PdeCoefficients at, double radius, KeyLocation source) {
    if (this == ON_THE_AXIS && !Pointwise.isZero(at.c12())) {
      throw source.refuse("a source on the axis needs c12 = 0 there; give a narrow load instead");
    }
    VectorField drift =
        switch (this) {
          case PLANE -> at.drift();
          case RING ->
              at.drift().plus(new VectorField(at.c11().scaled(-1 / radius), Pointwise.ZERO));
          case ON_THE_AXIS -> new VectorField(Pointwise.ZERO, at.drift().y());
        };
    return new PdeCoefficients(at.c11(), at.c12(), at.c22(), drift, at.c());
  }
}
