package hps.internal.discretization.load;

import hps.internal.input.model.Forcing;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/** One case: a forcing and any point loads. */
public record LoadCase(Forcing forcing, List<PointSource> shots) implements Serializable {

  /**
   * A point load.
   *
   * @param dipole its moment p, which makes it -p . grad(delta); or null
   */
  public record PointSource(double x, double y, double z, Complex strength, @Nullable Vec dipole)
      implements Serializable {
    /** In the plane. */
    public PointSource(double x, double y, Complex strength, @Nullable Vec dipole) {
      this(x, y, 0, strength, dipole);
    }

    /** With z, which is 0 in the plane. */
    public double[] position() {
      return new double[] {x, y, z};
    }
  }

  /** Whether its data have imaginary parts. */
  public boolean isComplex() {
    return shots.stream().anyMatch(shot -> shot.strength.imag() != 0)
        || forcing.load().isComplex()
        || forcing.boundaryValues().stream().anyMatch(value -> value.isComplex())
        || (forcing.incident() != null && forcing.incident().isComplex());
  }
}
