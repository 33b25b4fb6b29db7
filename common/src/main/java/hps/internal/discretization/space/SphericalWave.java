package hps.internal.discretization.space;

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
 */
record SphericalWave(
    Complex diffusion,
    Complex decay,
    List<WavePole> poles,
    Complex strength,
    boolean real,
    double size) {
  /** The field is infinite at a pole, and is read there as if this many leaves away. */
  private static final double AT_THE_POLE = 1e-6;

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
        size);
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
      int at = 0;
      for (Complex z : offsets[2]) {
        for (Complex y : offsets[1]) {
          for (Complex x : offsets[0]) {
            add(all, at++, scale.multiply(pole.weight), x, y, z);
          }
        }
      }
    }
    return Pointwise.times(all, Pointwise.constant(strength));
  }

  private void add(Matrix all, int at, Complex scale, Complex... offset) {
    Complex square = Complex.ZERO;
    for (Complex own : offset) {
      square = square.add(own.multiply(own));
    }
    Complex distance = square.sqrt();
    Complex r =
        distance.abs() < 1e-13 * size ? Complex.ofCartesian(AT_THE_POLE * size, 0) : distance;
    Complex inverse = Complex.ONE.divide(r);
    Complex value = decay.multiply(r).negate().exp().multiply(inverse).multiply(scale);
    Complex radial = value.multiply(decay.add(inverse)).multiply(inverse).negate();
    for (int column = 0; column < all.cols(); column++) {
      Complex term = column == 0 ? value : radial.multiply(offset[column - 1]);
      int index = at + column * all.rows();
      all.set(index, all.re(index) + term.real(), all.im(index) + term.imag());
    }
  }
}
