package hps.internal.discretization.space;

import hps.internal.discretization.field.LeafProbe;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * A point source's field in the medium at the source, with its mirror images: exp(-mu r) / (4 pi a
 * r). It goes on into an absorbing layer, where r is complex.
 *
 * @param poles the source first
 * @param real whether only the real part is kept, which in a real problem is a fundamental solution
 *     too
 * @param size that of the source's leaf
 * @param differentiated whether it is instead that field's derivative by the square of mu
 */
record SphericalWave(
    Complex diffusion,
    Complex decay,
    List<WavePole> poles,
    Complex strength,
    boolean real,
    double size,
    boolean differentiated) {
  /** The field is infinite at a pole, and is read there as if this many leaves away. */
  private static final double AT_THE_POLE = 1e-6;

  /**
   * The derivative by the square of mu has a constant of size 1 / mu, which the remainder cancels.
   * Below this mu, in leaves, it is left out.
   */
  private static final double NO_DECAY = 1e-8;

  /** A source, or an image of it. */
  record WavePole(List<Double> position, double weight) {
    WavePole with(int axis, double coordinate, double factor) {
      return new WavePole(
          IntStream.range(0, 3)
              .mapToObj(own -> own == axis ? coordinate : position.get(own))
              .toList(),
          factor * weight);
    }
  }

  /** The root of c / a that makes the wave go out. */
  static Complex decay(Complex c, Complex diffusion) {
    Complex square = c.divide(diffusion);
    Complex root = square.sqrt();
    return square.real() < 0 && root.imag() > 0 ? root.negate() : root;
  }

  /** As a leaf sees it that lies some periods away along an axis. */
  SphericalWave shifted(int axis, double distance, Complex factor) {
    return new SphericalWave(
        diffusion,
        decay,
        poles.stream().map(own -> own.with(axis, own.position.get(axis) + distance, 1)).toList(),
        strength.multiply(factor),
        real,
        size,
        differentiated);
  }

  /** Its derivative by the square of mu. */
  SphericalWave bySquaredDecay() {
    return new SphericalWave(diffusion, decay, poles, strength, real, size, true);
  }

  /** The square of mu. */
  Matrix squaredDecay() {
    Complex square = decay.multiply(decay);
    return real ? Matrix.column(square.real()) : Pointwise.constant(square);
  }

  /**
   * On a grid of a leaf: a column of values, and if asked one for the derivative along each axis.
   */
  Matrix on(BrickMap shape, List<double[]> grid, boolean gradient) {
    int count = grid.get(0).length * grid.get(1).length * grid.get(2).length;
    Matrix all = Matrix.zeros(count, gradient ? 4 : 1, !real);
    Complex scale = Complex.ONE.divide(diffusion.multiply(4 * Math.PI));
    for (WavePole pole : poles) {
      Complex[][] offsets = new Complex[3][];
      Arrays.setAll(
          offsets,
          axis ->
              Arrays.stream(grid.get(axis))
                  .mapToObj(
                      own ->
                          shape.spans().get(axis).position(own).subtract(pole.position.get(axis)))
                  .toArray(Complex[]::new));
      Complex weighted = scale.multiply(pole.weight);
      int at = 0;
      for (Complex z : offsets[2]) {
        for (Complex y : offsets[1]) {
          for (Complex x : offsets[0]) {
            add(all, at++, weighted, x, y, z);
          }
        }
      }
    }
    return Pointwise.times(all, Pointwise.constant(strength));
  }

  /** The same at a probe's points. */
  Matrix at(BrickMap shape, LeafProbe probe, boolean gradient) {
    return probe.tensor()
        ? on(shape, probe.reference(), gradient)
        : at(shape, probe.reference(), gradient);
  }

  /** The same at scattered points, given by their reference coordinates along each axis. */
  Matrix at(BrickMap shape, List<double[]> points, boolean gradient) {
    Matrix all =
        Matrix.zeros(points.get(0).length, gradient ? 4 : 1, !real || strength.imag() != 0);
    for (int k = 0; k < all.rows(); k++) {
      int point = k;
      all.add(
          k,
          0,
          on(shape, points.stream().map(along -> new double[] {along[point]}).toList(), gradient));
    }
    return all;
  }

  /** In real arithmetic, since a graded rule has a million points. */
  private void add(Matrix all, int at, Complex scale, Complex x, Complex y, Complex z) {
    double squareRe = realSquare(x) + realSquare(y) + realSquare(z);
    double squareIm = 2 * (x.real() * x.imag() + y.real() * y.imag() + z.real() * z.imag());
    Complex r =
        squareIm == 0 && squareRe >= 0
            ? Complex.ofCartesian(Math.sqrt(squareRe), 0)
            : Complex.ofCartesian(squareRe, squareIm).sqrt();
    if (r.norm() < 1e-26 * size * size) {
      r = Complex.ofCartesian(AT_THE_POLE * size, 0);
    }
    double inverseRe = r.real() / r.norm();
    double inverseIm = -r.imag() / r.norm();
    double modulus = Math.exp(decay.imag() * r.imag() - decay.real() * r.real());
    double phase = -decay.imag() * r.real() - decay.real() * r.imag();
    double waveRe = phase == 0 ? modulus : modulus * Math.cos(phase);
    double waveIm = phase == 0 ? 0 : modulus * Math.sin(phase);
    Complex value =
        Complex.ofCartesian(
                waveRe * inverseRe - waveIm * inverseIm, waveRe * inverseIm + waveIm * inverseRe)
            .multiply(scale);
    add(all, at, differentiated ? value.multiply(relativeSlope(r)) : value);
    if (all.cols() > 1) {
      Complex inverse = Complex.ofCartesian(inverseRe, inverseIm);
      Complex radial =
          differentiated
              ? value.multiply(0.5)
              : value.multiply(decay.add(inverse)).multiply(inverse).negate();
      add(all, at + all.rows(), radial.multiply(x));
      add(all, at + 2 * all.rows(), radial.multiply(y));
      add(all, at + 3 * all.rows(), radial.multiply(z));
    }
  }

  private Complex relativeSlope(Complex r) {
    return decay.abs() * size < NO_DECAY
        ? r.multiply(r).multiply(0.5)
        : r.divide(decay).multiply(-0.5);
  }

  private static double realSquare(Complex z) {
    return z.real() * z.real() - z.imag() * z.imag();
  }

  private static void add(Matrix all, int index, Complex term) {
    all.set(index, all.re(index) + term.real(), all.im(index) + term.imag());
  }
}
