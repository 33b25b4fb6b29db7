package hps.internal.input.shape;

/**
 * An arc less its chord, over t in [-1, 1]: (1 - t^2) times a profile. Moving an end of the chord
 * moves the arc with it.
 *
 * @param terms the profile's coefficients of the Chebyshev polynomials of the second kind, with x
 *     and y in turn
 */
@SuppressWarnings("ArrayRecordComponent")
public record Bulge(double[] terms) {
  public static final Bulge NONE = new Bulge(new double[0]);

  public boolean isStraight() {
    return terms.length == 0;
  }

  public CurvePoint profile(double t) {
    return ChebyshevArc.series(terms, 2, t);
  }

  /** The point of the arc between two ends. */
  public CurvePoint at(Vec from, Vec to, double t) {
    CurvePoint profile = profile(t);
    Vec k = profile.position();
    double w = 1 - t * t;
    return new CurvePoint(
        from.toward(to, (1 + t) / 2).plus(w, k),
        to.minus(from).times(0.5).plus(w, profile.tangent()).plus(-2 * t, k),
        k.times(-2).plus(-4 * t, profile.tangent()).plus(w, profile.bend()));
  }

  /** Of the same arc, from its other end. */
  public Bulge reversed() {
    return isStraight() ? this : new Bulge(ChebyshevArc.mirrored(terms));
  }
}
