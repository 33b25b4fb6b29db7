package hps.internal.input.formula;

import java.io.Serializable;
import java.util.List;

/**
 * A real field given on a regular lattice in the plane, or on a cube in space: multilinear between
 * samples, constant beyond the edges. Safe for many threads. One that lives in a file serializes to
 * its description, not its samples.
 */
public interface SampledGrid extends Serializable {
  /** The samples along one direction lie at {@code origin + k * spacing}, k below count. */
  record Axis(double origin, double spacing, int count) implements Serializable {
    public double coordinate(long index) {
      return origin + (double) index * spacing;
    }
  }

  /** The name under which formulas know it. */
  String name();

  /** Two or three. */
  List<Axis> axes();

  default int dimension() {
    return axes().size();
  }

  default List<Integer> shape() {
    return axes().stream().map(Axis::count).toList();
  }

  default Axis x() {
    return axes().get(0);
  }

  default Axis y() {
    return axes().get(1);
  }

  /** The values at points that are expected to lie near each other, from an array for each axis. */
  double[] at(double[]... coordinates);

  /**
   * The values on lines along x. Line j lies at entry j of the other coordinates, and its point i
   * is at index {@code i + j * xs.length}.
   */
  double[] onTensor(double[] xs, double[]... others);

  /** All samples, with the last axis fastest. */
  double[] toArray();

  /** A digest of the axes and the samples, the same wherever and however they are stored. */
  String digest();
}
