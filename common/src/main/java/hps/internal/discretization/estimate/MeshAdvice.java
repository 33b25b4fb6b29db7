package hps.internal.discretization.estimate;

import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.SamplePoints;
import java.util.Locale;

/** Puts a poor error estimate into words: how poor, where, and what mesh would do. */
public final class MeshAdvice {
  /** An estimate may be 100 times too small, so only below this are two digits sure. */
  public static final double POOR = 1e-4;

  /** What the advised mesh aims for. */
  private static final double GOOD = 1e-7;

  private static final double AMPLE_POINTS_PER_WAVELENGTH = 9;

  /** The errors are local if no more than this share of the leaves has them. */
  private static final double FEW = 0.2;

  private MeshAdvice() {}

  /**
   * For a mesh that is too coarse somewhere.
   *
   * @param worst the leaf in which the largest error arises
   * @param alike how many leaves have a tenth of that error or more
   */
  public static String onPoorEstimate(
      Discretization discretization, double estimate, Cell worst, long alike) {
    Mesh mesh = discretization.mesh();
    SamplePoints centre = mesh.shape(worst).positions(new double[1], new double[1]);
    double factor = Math.pow(Math.min(1, estimate) / GOOD, 1.0 / discretization.order());
    long[] leaves = new long[2];
    for (int axis = 0; axis < 2; axis++) {
      double phase =
          axis == 0 ? discretization.scales().mostPhaseS() : discretization.scales().mostPhaseT();
      double waves =
          phase * discretization.operator().domain().bounds().length(axis) / (2 * Math.PI);
      double forWaves = waves * AMPLE_POINTS_PER_WAVELENGTH / discretization.order();
      leaves[axis] = (long) Math.ceil(Math.max(forWaves, factor * mesh.axisGrid(axis).inside()));
    }
    boolean local = (double) alike <= FEW * (double) mesh.leafCount();
    return String.format(
        Locale.ROOT,
        "the estimated error is %.1e%s: the mesh does not resolve the solution or the data%s near"
            + " (%.4g, %.4g)%s. If these are smooth, mesh.leaves: [%d, %d] would do; %s",
        estimate,
        estimate > 0.01 ? ", so no digit can be trusted" : "",
        local ? "" : ", least of all",
        centre.x(0),
        centre.y(0),
        local ? " (" + alike + " of " + mesh.leafCount() + " leaves)" : "",
        leaves[0],
        leaves[1],
        "at a corner, a jump or a narrow feature use mesh.refine or mesh.tolerance");
  }

  /** For a poor estimate on a mesh that resolves everything. */
  public static String onConditioning(double estimate) {
    return String.format(
        Locale.ROOT,
        "the estimated error is %.1e although the mesh resolves the solution: the problem is so"
            + " nearly singular that it magnifies rounding errors everywhere, and no mesh would do"
            + " better. Move the wavenumber off the resonance, or add damping",
        estimate);
  }
}
