package hps.internal.discretization.geometry;

import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import org.apache.commons.numbers.complex.Complex;

/**
 * A leaf's extent along one axis, as a function of the reference coordinate in [-1, 1]. Beyond an
 * absorbing side the parameter stays at that side, and the distance from it grows instead.
 *
 * @param beyond -1 before the domain, 1 after it, 0 inside
 * @param depth the distance of the centre from the domain; complex in a layer
 * @param halfDepth the derivative of that distance
 */
public record AxisInterval(
    double centre, double half, int beyond, Complex depth, Complex halfDepth) {

  public static AxisInterval inside(double centre, double half) {
    return new AxisInterval(centre, half, 0, Complex.ZERO, Complex.ZERO);
  }

  /** Whether this is part of an absorbing layer, where the field has no physical meaning. */
  public boolean isStretched() {
    return halfDepth.imag() != 0;
  }

  public double[] parameters(double... reference) {
    double[] result = new double[reference.length];
    for (int k = 0; k < result.length; k++) {
      result[k] = centre + half * reference[k];
    }
    return result;
  }

  /** One of the 2^level equal parts into which it is cut. */
  public AxisInterval part(int level, long index) {
    double share = Math.scalb(1.0, -level);
    double middle = (2 * index + 1) * share - 1;
    return new AxisInterval(
        centre + half * middle, half * share, beyond, depthAt(middle), halfDepth.multiply(share));
  }

  /** The depth at each point of a tensor grid, of which this is the given axis. */
  Matrix depths(int axis, double[] xi, double[] eta) {
    if (beyond == 0) {
      return Pointwise.ZERO;
    }
    Matrix result = Matrix.zeros(xi.length * eta.length, 1, isStretched());
    for (int k = 0; k < result.size(); k++) {
      Complex at = depthAt(axis == 0 ? xi[k % xi.length] : eta[k / xi.length]);
      result.set(k, at.real(), at.imag());
    }
    return result;
  }

  /** The coordinate itself, which is complex in a layer. */
  public Complex position(double reference) {
    return depthAt(reference).multiply(beyond).add(centre + half * reference);
  }

  /** Its derivative by the reference coordinate, as a constant. */
  public Matrix slope() {
    return Pointwise.constant(halfDepth.multiply(beyond).add(half));
  }

  Complex depthAt(double reference) {
    return depth.add(halfDepth.multiply(reference));
  }
}
