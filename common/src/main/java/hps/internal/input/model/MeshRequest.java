package hps.internal.input.model;

import java.io.Serializable;
import java.util.List;

/**
 * The mesh as the user asked for it. A number that was not given is 0; without a mesh file, at
 * least one of the leaf counts, the points per wavelength and the tolerance is given.
 *
 * @param maxLeaves the cap on refinement toward a tolerance
 * @param fit whether the leaves follow the interfaces of the materials
 * @param lines for each axis, further lines of the lattice
 */
public record MeshRequest(
    int order,
    int leavesX,
    int leavesY,
    int leavesZ,
    double pointsPerWavelength,
    double tolerance,
    int maxLeaves,
    List<Refinement> refinements,
    boolean fit,
    List<List<Double>> lines)
    implements Serializable {

  public int leaves(int axis) {
    return axis == 0 ? leavesX : axis == 1 ? leavesY : leavesZ;
  }

  /** Splits the leaves that touch the point, given in x and y, this many times. */
  public record Refinement(double x, double y, int levels) implements Serializable {}
}
