package hps.internal.discretization.load;

import hps.internal.input.model.Forcing;
import java.io.Serializable;
import java.util.List;

/** One case: a forcing and any point loads. */
public record LoadCase(Forcing forcing, List<PointSource> shots) implements Serializable {

  /** A point load. */
  public record PointSource(double x, double y, double strength) implements Serializable {}

  /** Whether its data have imaginary parts. */
  public boolean isComplex() {
    return forcing.load().isComplex()
        || forcing.boundaryValues().stream().anyMatch(value -> value.isComplex())
        || (forcing.incident() != null && forcing.incident().isComplex());
  }
}
