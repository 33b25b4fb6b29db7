package hps.internal.runtime.seismogram;

import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.signal.FourierSynthesis;
import hps.internal.input.signal.FrequencyChoice;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How far seismograms can be trusted.
 *
 * @param estimate the worst gather's error over its peak; null if the solves gave no estimates
 */
public record TraceAccuracy(@Nullable Double estimate, List<String> warnings) {
  /** An error is worth a warning above both this and a few times the tolerance. */
  private static final double POOR = 0.01;

  /** The stretch of the period in which undamped waves should have died away, as a share of it. */
  private static final double QUIET = 0.1;

  public static TraceAccuracy of(ShotGathers gathers) {
    SeismogramPlan plan = gathers.plan();
    Matrix quiet = plan.synthesis().isDamped() ? null : plan.synthesis().matrix(quietTimes(plan));
    double solves = 0;
    double wrapped = 0;
    double acausal = 0;
    List<String> warnings = new ArrayList<>();
    for (int gather = 0; gather < gathers.count(); gather++) {
      double peak = gathers.traces(gather).maxAbs();
      if (peak > 0) {
        solves = Math.max(solves, errorOfSolves(gathers, gather));
        if (quiet == null) {
          acausal = Math.max(acausal, acausalPart(gathers, gather) / peak);
        } else {
          wrapped = Math.max(wrapped, gathers.traces(gather, quiet).maxAbs() / peak);
        }
      } else if (warnings.isEmpty()) {
        warnings.add(
            "seismograms: the traces of gather "
                + gather
                + " are all zero; give sources, a load or boundary values");
      }
    }
    double tolerance = plan.request().tolerance();
    double poor = Math.max(POOR, 3 * tolerance);
    if (solves > poor) {
      warnings.add(
          doubt(
              solves,
              plan.commonMesh()
                  ? "the mesh is too coarse; refine it. A solve at the frequency "
                      + FrequencyChoice.rounded(FrequencyChoice.band(plan.synthesis()))
                      + " says where"
                  : "the damping magnifies the errors of meshes that differ between frequencies; refine them, or give mesh.leaves or a number of points_per_wavelength alone"));
    }
    if (wrapped > poor) {
      warnings.add(
          doubt(
              wrapped,
              "late waves wrap around; lengthen the record, or write the formulas so that they take a complex frequency"));
    }
    if (acausal > poor) {
      warnings.add(
          doubt(
              acausal,
              "a complex constant in the medium or the sources is not causal, which shows late in the record;"
                  + " use a wavelet without low frequencies, or attenuate by a causal law such as velocity: v*(-i*f/f0)^(1/(pi*Q))"));
    }
    return new TraceAccuracy(
        Double.isNaN(solves) ? null : tolerance + solves + wrapped + acausal,
        List.copyOf(warnings));
  }

  /** The mean of the frequencies' relative errors, by their shares in the traces. */
  private static double errorOfSolves(ShotGathers gathers, int gather) {
    SeismogramPlan plan = gathers.plan();
    double error = 0;
    double size = 0;
    for (int k = 0; k < plan.synthesis().count(); k++) {
      double share = plan.synthesis().weight(k).abs() * gathers.response(gather, k).maxAbs();
      error += share * gathers.error(gather, k);
      size += share;
    }
    return error / size * (plan.commonMesh() ? 1 : magnification(plan));
  }

  /**
   * A causal medium's response is real at an imaginary frequency. Otherwise the spectrum jumps
   * there to its conjugate, and the jump rings through the record, magnified toward its end.
   */
  private static double acausalPart(ShotGathers gathers, int gather) {
    double jump = Matrix.column(gathers.response(gather, 0).part(1)).maxAbs();
    return jump * gathers.plan().synthesis().weight(0).abs() * magnification(gathers.plan());
  }

  private static double magnification(SeismogramPlan plan) {
    return Math.exp(plan.synthesis().damping() * plan.request().length());
  }

  /** As late as can be told from the next period. What is left then bounds what wraps around. */
  private static double[] quietTimes(SeismogramPlan plan) {
    FourierSynthesis synthesis = plan.synthesis();
    // Whatever precedes time 0 lies in the period's last third.
    double end = 2 * synthesis.period() / 3;
    int count = (int) Math.ceil(4 * QUIET * synthesis.count());
    return IntStream.range(0, count)
        .mapToDouble(k -> end - QUIET * synthesis.period() * k / count)
        .toArray();
  }

  private static String doubt(double error, String cause) {
    return String.format(
        Locale.ROOT,
        "seismograms: the traces may be wrong by %.1e of their peak, as %s",
        error,
        cause);
  }
}
