package hps.internal.discretization.geometry;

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

  Complex depthAt(double reference) {
    return depth.add(halfDepth.multiply(reference));
  }
}
