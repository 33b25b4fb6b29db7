package hps.internal.discretization.estimate;

import hps.internal.discretization.cost.WaveResolution;
import hps.internal.discretization.geometry.ElementMap;
import hps.internal.discretization.leaf.Discretization;
import hps.internal.discretization.load.LoadCase;
import hps.internal.discretization.load.LoadCases;
import hps.internal.discretization.mesh.Cell;
import hps.internal.discretization.mesh.Mesh;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.formula.Switch;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a poor error estimate into words: how poor, where, and what mesh would do. */
public final class MeshAdvice {
  /** An estimate may be 100 times too small, so only below this are two digits sure. */
  public static final double POOR = 1e-4;

  /** What the advised mesh aims for. */
  private static final double GOOD = 1e-7;

  private static final double NO_DIGIT = 0.01;

  /** The estimate at points is the sharper one. */
  private static final double NO_DIGIT_AT_POINTS = 0.1;

  private static final String TOLERANCE = "mesh.tolerance: 1e-6";

  private static final double AMPLE_POINTS_PER_WAVELENGTH = 9;

  /** The errors are local if no more than this share of the leaves has them. */
  private static final double FEW = 0.2;

  private MeshAdvice() {}

  /** Over the domain, and at the output's points if it has any. */
  public record Estimates(double overall, @Nullable Double atPoints) {
    /** It leads with what was asked for. */
    @Override
    public String toString() {
      String trust =
          (atPoints == null ? overall > NO_DIGIT : atPoints > NO_DIGIT_AT_POINTS)
              ? ", so no digit can be trusted"
              : "";
      return atPoints == null
          ? String.format(Locale.ROOT, "the estimated error is %.1e%s", overall, trust)
          : String.format(
              Locale.ROOT,
              "the estimated error is %.1e at output.points%s, and %.1e over the whole domain",
              atPoints,
              trust,
              overall);
    }
  }

  /**
   * For a mesh that is too coarse somewhere.
   *
   * @param worst the leaf in which the largest error arises
   * @param alike how many leaves have a tenth of that error or more
   */
  public static String onPoorEstimate(
      Discretization d, List<LoadCase> cases, Estimates estimates, Cell worst, long alike) {
    Mesh mesh = d.mesh();
    ElementMap shape = mesh.shape(worst);
    SamplePoints centre = shape.positions(new double[1], new double[1]);
    boolean local = (double) alike <= FEW * (double) mesh.leafCount();
    String place =
        String.format(
            Locale.ROOT,
            "%s near (%.4g, %.4g)%s",
            local ? "" : ", least of all",
            centre.x(0),
            centre.y(0),
            local ? " (" + alike + " of " + mesh.leafCount() + " leaves)" : "");
    List<Formula> data =
        Stream.concat(
                d.operator().equation().coefficients().stream(), LoadCases.loads(cases).stream())
            .toList();
    String finer =
        finerEverywhere(
            d, Math.max(estimates.overall, Objects.requireNonNullElse(estimates.atPoints, 0.0)));
    boolean wavesResolved =
        WaveResolution.pointsPerWavelength(d).getMin() >= AMPLE_POINTS_PER_WAVELENGTH;
    SampledGrid grid = data.stream().flatMap(own -> own.grids().stream()).findFirst().orElse(null);
    String remedy;
    if (!d.operator().mesh().fit()
        && data.stream().anyMatch(own -> Switch.of(own).stream().anyMatch(Switch::isAnalytic))) {
      remedy =
          "The formulas have jumps or kinks that the leaves do not follow; leave out mesh.fit: false";
    } else if (grid != null
        && wavesResolved
        && Math.min(grid.x().spacing(), grid.y().spacing())
            > 2 * Math.max(shape.halfLength(0), shape.halfLength(1)) / d.order()) {
      return "%s: the sampling of %s limits the accuracy%s, not the mesh. Its samples are farther apart than the nodes, and it has a kink at each; give more samples, or a formula"
          .formatted(estimates, grid.name(), place);
    } else if (grid != null && wavesResolved) {
      remedy =
          "%s has detail finer than the nodes, and each doubling of the leaves along both axes gains about one digit"
              .formatted(grid.name());
    } else if (d.operator().mesh().tolerance() > 0) {
      remedy = "Lower mesh.tolerance, or raise mesh.max_leaves if that stopped the refinement";
    } else {
      remedy =
          !wavesResolved
              ? "For these waves, " + finer + " would do"
              : "Set "
                  + TOLERANCE
                  + ", which adds leaves where they are needed"
                  + (finer.equals(TOLERANCE) ? "" : "; if all is smooth, " + finer + " would do");
    }
    return "%s: the mesh does not resolve the solution or the data%s. %s"
        .formatted(estimates, place, remedy);
  }

  /** A setting for a smooth problem. */
  private static String finerEverywhere(Discretization d, double estimate) {
    double factor = Math.pow(Math.min(1, estimate) / GOOD, 1.0 / d.order());
    if (d.operator().domain().elements() != null) {
      return d.scales().wavenumber() > 0
          ? "mesh.points_per_wavelength: "
              + Math.round(
                  factor
                      * Math.max(
                          AMPLE_POINTS_PER_WAVELENGTH, d.operator().mesh().pointsPerWavelength()))
          : TOLERANCE;
    }
    long[] leaves = new long[2];
    for (int axis = 0; axis < 2; axis++) {
      double waves =
          (axis == 0 ? d.scales().mostPhaseS() : d.scales().mostPhaseT())
              * d.operator().domain().bounds().length(axis)
              / (2 * Math.PI);
      // A low order needs far more points to a wavelength.
      double forWaves =
          waves
              * AMPLE_POINTS_PER_WAVELENGTH
              * Math.max(1, Math.pow(1e7, 1.0 / d.order() - 1.0 / 20))
              / d.order();
      leaves[axis] =
          (long) Math.ceil(Math.max(forWaves, factor * d.mesh().axisGrid(axis).inside()));
    }
    return "mesh.leaves: [%d, %d]%s"
        .formatted(
            leaves[0],
            leaves[1],
            d.operator().mesh().pointsPerWavelength() > 0
                ? ", in place of points_per_wavelength,"
                : "");
  }

  /** For a poor estimate at the points, of a field that has all its digits. */
  public static String onFaintPoints(Estimates estimates) {
    return estimates
        + ": the field at those points is so much smaller than elsewhere that rounding errors show, and no mesh would do better";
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
