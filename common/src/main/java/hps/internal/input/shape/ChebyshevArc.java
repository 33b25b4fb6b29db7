package hps.internal.input.shape;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A polynomial arc over [-1, 1], as the coefficients of the Chebyshev polynomials. */
public final class ChebyshevArc {
  private static final int DEGREE = 24;

  /** Where {@link #through} wants its points: the extrema of the highest polynomial, ascending. */
  private static final double[] NODES =
      IntStream.rangeClosed(0, DEGREE)
          .mapToDouble(k -> Math.sin(Math.PI * (k - DEGREE / 2.0) / DEGREE))
          .toArray();

  private static final double[] COSINES =
      IntStream.range(0, 2 * DEGREE).mapToDouble(k -> Math.cos(Math.PI * k / DEGREE)).toArray();

  /** x and y in turn. */
  private final double[] terms;

  private ChebyshevArc(double[] terms) {
    this.terms = terms;
  }

  public static double[] nodes() {
    return NODES.clone();
  }

  public static ChebyshevArc of(DoubleFunction<Vec> curve) {
    return through(Arrays.stream(NODES).mapToObj(curve).toList());
  }

  /** The interpolant of points at the {@link #nodes}. */
  public static ChebyshevArc through(List<Vec> points) {
    // Offsets from the middle round less than the coordinates would.
    Vec middle = points.get(DEGREE / 2);
    double[] terms = new double[2 * DEGREE + 2];
    for (int k = 0; k <= DEGREE; k++) {
      Vec offset =
          points.get(DEGREE - k).minus(middle).times((k % DEGREE == 0 ? 1.0 : 2.0) / DEGREE);
      for (int n = 0; n <= DEGREE; n++) {
        double weight = COSINES[n * k % COSINES.length] * (n % DEGREE == 0 ? 0.5 : 1);
        terms[2 * n] += weight * offset.x();
        terms[2 * n + 1] += weight * offset.y();
      }
    }
    terms[0] += middle.x();
    terms[1] += middle.y();
    return new ChebyshevArc(terms);
  }

  private Vec term(int n) {
    return 2 * n < terms.length ? new Vec(terms[2 * n], terms[2 * n + 1]) : Vec.ZERO;
  }

  /** How far rounding moves its points. */
  public double rounding() {
    return 2e-16 * (term(0).length() + 2 * term(1).length());
  }

  /** The size of its highest terms, which is about its distance from the curve that it samples. */
  public double tail() {
    return IntStream.rangeClosed(DEGREE - 3, DEGREE)
        .mapToDouble(n -> term(n).length())
        .max()
        .orElseThrow();
  }

  /** Without the terms that are only noise, which its derivatives would magnify. */
  public ChebyshevArc chopped() {
    double noise = Math.max(rounding(), 1.5 * tail());
    int degree = DEGREE;
    while (degree > 1 && term(degree).length() <= noise) {
      degree--;
    }
    return upTo(degree);
  }

  public ChebyshevArc upTo(int degree) {
    return new ChebyshevArc(Arrays.copyOf(terms, 2 * degree + 2));
  }

  public ChebyshevArc reversed() {
    return new ChebyshevArc(mirrored(terms));
  }

  /** The terms of a series in -t. */
  static double[] mirrored(double[] terms) {
    return IntStream.range(0, terms.length)
        .mapToDouble(k -> k % 4 < 2 ? terms[k] : -terms[k])
        .toArray();
  }

  public CurvePoint at(double t) {
    return series(terms, 1, t);
  }

  /** The angle through which it turns, left and right together. */
  public double turn() {
    double turn = 0;
    for (int k = 2; k <= DEGREE; k += 2) {
      turn += Math.abs(at(NODES[k - 2]).tangent().angleTo(at(NODES[k]).tangent()));
    }
    return turn;
  }

  /** The arc whose x is the length of this one from its start. */
  ChebyshevArc arcLength() {
    ChebyshevArc speed = of(t -> new Vec(at(t).tangent().length(), 0));
    double[] integral = new double[2 * DEGREE + 4];
    for (int n = 1; n <= DEGREE + 1; n++) {
      integral[2 * n] =
          (speed.term(n - 1).x() * (n == 1 ? 2 : 1) - speed.term(n + 1).x()) / (2 * n);
      integral[0] -= n % 2 == 0 ? integral[2 * n] : -integral[2 * n];
    }
    return new ChebyshevArc(integral);
  }

  /** How it departs from its chord. */
  public Bulge bulge() {
    double[] tails = new double[terms.length - 4];
    // T(n + 2) - T(n) = -2 (1 - t^2) U(n)
    for (int k = tails.length - 1; k >= 0; k--) {
      tails[k] = -2 * terms[k + 4] + (k + 4 < tails.length ? tails[k + 4] : 0);
    }
    return new Bulge(tails);
  }

  /** Sums a series in the Chebyshev polynomials of the first (1) or the second (2) kind. */
  static CurvePoint series(double[] terms, int kind, double t) {
    double x = 0, y = 0, dx = 0, dy = 0, ddx = 0, ddy = 0;
    double value = 1, slope = 0, bend = 0;
    double lastValue = (2 - kind) * t, lastSlope = 2 - kind, lastBend = 0;
    for (int k = 0; k < terms.length; k += 2) {
      x += terms[k] * value;
      y += terms[k + 1] * value;
      dx += terms[k] * slope;
      dy += terms[k + 1] * slope;
      ddx += terms[k] * bend;
      ddy += terms[k + 1] * bend;
      double nextValue = 2 * t * value - lastValue;
      double nextSlope = 2 * (value + t * slope) - lastSlope;
      double nextBend = 2 * (2 * slope + t * bend) - lastBend;
      lastValue = value;
      lastSlope = slope;
      lastBend = bend;
      value = nextValue;
      slope = nextSlope;
      bend = nextBend;
    }
    return new CurvePoint(new Vec(x, y), new Vec(dx, dy), new Vec(ddx, ddy));
  }
}
