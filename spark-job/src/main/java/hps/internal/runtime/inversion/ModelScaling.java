package hps.internal.runtime.inversion;

import hps.internal.input.formula.SampledGrid;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The variables z in which a stage searches: the model is its start plus D S z, cut off at the
 * bounds. S smooths. D undoes the fading of the light from the shots and from the receivers, and
 * sizes each unknown so that the first step is the best one along its gradient if the data are
 * linear.
 */
final class ModelScaling {
  /** The light is never taken to be fainter than this share of its mean. */
  private static final double WATER_LEVEL = 0.3;

  /** The receivers' light is taken from so many adjoint solves for noise. */
  private static final int PROBES = 2;

  /**
   * Their speckle is averaged over this many radians of the wave, and over two samples at least.
   */
  private static final double SPECKLE_PHASE = 2;

  private final double[] start;
  private final UpdateSmoothing smoothing;
  private final double[] lower;
  private final double[] upper;
  private final double[] scale;

  /**
   * At a stage's starting model.
   *
   * @param gradient of the misfit and the penalty
   * @param unit by which both are divided in the search
   */
  ModelScaling(
      InversionRequest request,
      LinearizedStudy at,
      double[] start,
      double[] gradient,
      UpdateSmoothing smoothing,
      double wavenumber,
      RoughnessPenalty penalty,
      double unit) {
    this.start = start;
    this.smoothing = smoothing;
    lower = request.each(Unknown::lower);
    upper = request.each(Unknown::upper);
    scale = new double[start.length];
    BitSet fixed = request.fixed();
    double[] speckle = request.gridOffsets().isEmpty() ? new double[0] : speckle(at);
    for (Unknown own : request.unknowns()) {
      double[] shape = new double[start.length];
      double[] light = own.grid() == null ? new double[] {1} : light(own, at, speckle, wavenumber);
      double mean = Arrays.stream(light).average().orElseThrow();
      for (int k = 0; k < light.length; k++) {
        shape[own.offset() + k] =
            fixed.get(own.offset() + k)
                ? 0
                : mean > 0 ? 1 / Math.sqrt(light[k] / mean + WATER_LEVEL) : 1;
      }
      double[] slope =
          smoothing.transposed(
              Vectors.of(start.length, k -> isHeld(k, gradient) ? 0 : shape[k] * gradient[k]));
      double[] smoothed = smoothing.apply(slope);
      double[] direction = Vectors.of(start.length, k -> shape[k] * smoothed[k]);
      double square = Vectors.dot(slope, slope);
      double curvature =
          square == 0
              ? 0
              : at.curvature(direction) + Vectors.dot(direction, penalty.times(direction));
      // An unknown that the data do not feel yet may still matter later.
      double size =
          curvature > 0
              ? Math.sqrt(unit * square / curvature)
              : 1e-2
                  * own.typical(start)
                  / Math.max(Double.MIN_NORMAL, Arrays.stream(shape).max().orElseThrow());
      for (int k = own.offset(); k < own.offset() + own.size(); k++) {
        scale[k] = shape[k] == 0 ? 0 : size * shape[k];
      }
    }
    fixed.stream()
        .forEach(
            k -> {
              lower[k] = start[k];
              upper[k] = start[k];
            });
  }

  /** Whether the descent would take an entry out of its bounds at once. */
  private boolean isHeld(int k, double[] gradient) {
    return gradient[k] > 0 ? start[k] <= lower[k] : start[k] >= upper[k];
  }

  /** A noisy estimate of the Gauss-Newton Hessian's diagonal. */
  private double[] speckle(LinearizedStudy at) {
    double[] squares = new double[start.length];
    for (int seed = 0; seed < PROBES; seed++) {
      double[] gradient = smoothing.even().transposed(at.ofNoise(seed));
      Arrays.setAll(squares, k -> squares[k] + gradient[k] * gradient[k]);
    }
    return squares;
  }

  /**
   * For each sample of a grid: the pseudo-Hessian, which is the light of the shots, times the
   * smooth factor by which the noisy diagonal differs from it, which is that of the receivers.
   */
  private double[] light(Unknown own, LinearizedStudy at, double[] speckle, double wavenumber) {
    double[] lumped = at.pseudoHessian(own);
    double[] ofShots = smoothing.even().apply(Vectors.of(lumped.length, k -> Math.abs(lumped[k])));
    // What only a wall or a reading feels scatters no load.
    double mean = Arrays.stream(own.in(ofShots)).average().orElseThrow();
    double floor = mean > 0 ? 1e-5 * mean : 1;
    double spacing =
        own.grid().axes().stream().mapToDouble(SampledGrid.Axis::spacing).max().orElseThrow();
    var wide =
        new GridSmoothing(
            List.of(own),
            Math.max(
                2 * Math.max(spacing, smoothing.even().length()),
                wavenumber > 0 ? SPECKLE_PHASE / wavenumber : 0));
    double[] ofReceivers =
        wide.apply(Vectors.of(lumped.length, k -> speckle[k] / (ofShots[k] + floor)));
    return own.in(Vectors.of(lumped.length, k -> (ofShots[k] + floor) * ofReceivers[k]));
  }

  double[] model(double[] z) {
    double[] change = smoothing.apply(z);
    return Vectors.of(
        z.length, k -> Math.max(lower[k], Math.min(upper[k], start[k] + scale[k] * change[k])));
  }

  /** From the gradient by the model at z to that by z. */
  double[] gradient(double[] z, double[] byModel) {
    double[] change = smoothing.apply(z);
    return smoothing.transposed(
        Vectors.of(z.length, k -> isCutOff(k, change[k]) ? 0 : scale[k] * byModel[k]));
  }

  /** An entry that the search holds at its bound, to rounding, is not. */
  private boolean isCutOff(int k, double change) {
    double slack = 1e-9 * Math.abs(change);
    return change < bound(lower, k, -1) - slack || change > bound(upper, k, 1) + slack;
  }

  private double bound(double[] bounds, int k, int sign) {
    return scale[k] == 0 ? sign * Double.POSITIVE_INFINITY : (bounds[k] - start[k]) / scale[k];
  }

  /** Without smoothing, these are just the bounds of the model. */
  double[] lowerBounds() {
    return Vectors.of(start.length, k -> bound(lower, k, -1));
  }

  double[] upperBounds() {
    return Vectors.of(start.length, k -> bound(upper, k, 1));
  }
}
