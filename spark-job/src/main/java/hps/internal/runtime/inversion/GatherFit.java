package hps.internal.runtime.inversion;

import hps.internal.input.survey.Gather;
import hps.internal.numerics.dense.Matrix;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.numbers.complex.Complex;

/**
 * How one case's computed data fit its observed ones, after any unknown amplitude has been fitted.
 */
final class GatherFit {
  private final Gather gather;
  private final boolean estimated;
  private final Complex[] computed;
  private final Complex amplitude;

  /** Of one column of a block's data. */
  GatherFit(Gather gather, Matrix data, int column, boolean estimated) {
    this.gather = gather;
    this.estimated = estimated;
    computed = traces(data, column);
    amplitude = estimated ? multiple(this::observed) : Complex.ONE;
  }

  private Complex[] traces(Matrix data, int column) {
    return Arrays.stream(gather.receivers())
        .map(receiver -> receiver + column * data.rows())
        .mapToObj(at -> Complex.ofCartesian(data.re(at), data.im(at)))
        .toArray(Complex[]::new);
  }

  private Complex observed(int trace) {
    return Complex.ofCartesian(gather.real()[trace], gather.imaginary()[trace]);
  }

  /** The multiple of the computed traces that is nearest to some others; 1 if there is none. */
  private Complex multiple(IntFunction<Complex> others) {
    Complex product = Complex.ZERO;
    for (int k = 0; k < computed.length; k++) {
      product =
          product.add(computed[k].conj().multiply(others.apply(k)).multiply(gather.weights()[k]));
    }
    double square = weightedSquare(k -> computed[k]);
    return square == 0 ? Complex.ONE : product.divide(square);
  }

  private double weightedSquare(IntFunction<Complex> traces) {
    double sum = 0;
    for (int k = 0; k < computed.length; k++) {
      sum += gather.weights()[k] * traces.apply(k).norm();
    }
    return sum;
  }

  private Complex residual(int trace) {
    return computed[trace].multiply(amplitude).subtract(observed(trace));
  }

  Complex amplitude() {
    return amplitude;
  }

  double misfit() {
    return weightedSquare(this::residual) / 2;
  }

  /** The misfit of a field of zeros. */
  double ofZeros() {
    return weightedSquare(this::observed) / 2;
  }

  /**
   * Writes the misfit's cotangent. The amplitude is at its best, so its own change adds nothing.
   */
  void putCotangent(Matrix cotangent, int column) {
    for (int k = 0; k < computed.length; k++) {
      Complex value = residual(k).conj().multiply(amplitude).multiply(gather.weights()[k]);
      cotangent.set(gather.receivers()[k] + column * cotangent.rows(), value.real(), value.imag());
    }
  }

  /**
   * Writes a residual of random phases, whose gradient's square has the Gauss-Newton diagonal as
   * its mean.
   */
  void putNoise(Matrix cotangent, int column, RandomGenerator random) {
    for (int k = 0; k < computed.length; k++) {
      Complex value =
          Complex.ofPolar(
              amplitude.abs() * Math.sqrt(2 * gather.weights()[k]), random.nextDouble(2 * Math.PI));
      cotangent.set(gather.receivers()[k] + column * cotangent.rows(), value.real(), value.imag());
    }
  }

  /** The Gauss-Newton curvature along a direction, from the data's change along it. */
  double curvature(Matrix change, int column) {
    Complex[] traces = traces(change, column);
    Complex absorbed = estimated ? multiple(k -> traces[k]) : Complex.ZERO;
    return amplitude.norm()
        * weightedSquare(k -> traces[k].subtract(computed[k].multiply(absorbed)));
  }
}
