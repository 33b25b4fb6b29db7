package hps.internal.runtime.inversion;

import hps.internal.input.survey.Unknown;
import java.util.List;

/**
 * A mean along the layers that a model already shows, by diffusion along its level lines (Hale
 * 2009). It does nothing where they have no one direction. It is symmetric, and keeps constants.
 */
final class LayerSmoothing {
  private final int offset;
  private final int nx;
  private final int ny;
  private final int steps;

  /** The direction of diffusion in each cell, in units of samples; no longer than 1. */
  private final double[] alongX;

  private final double[] alongY;

  /** For one grid of a model, with weights that fall linearly to nothing at a distance. */
  LayerSmoothing(Unknown own, double[] model, double reach) {
    offset = own.offset();
    nx = own.grid().x().count();
    ny = own.grid().y().count();
    double dx = own.grid().x().spacing();
    double dy = own.grid().y().spacing();
    double finest = Math.min(dx, dy);
    steps = (int) Math.min(reach / finest, Math.max(nx * dx, ny * dy) / finest / 4);
    double[] byX = new double[model.length];
    double[] byY = new double[model.length];
    for (int i = 0; i + 1 < nx; i++) {
      for (int k = offset + i * ny; k + 1 < offset + (i + 1) * ny; k++) {
        byX[k] = (model[k + ny] - model[k] + model[k + ny + 1] - model[k + 1]) / dx;
        byY[k] = (model[k + 1] - model[k] + model[k + ny + 1] - model[k + ny]) / dy;
      }
    }
    GridSmoothing window = new GridSmoothing(List.of(own), reach / 2);
    double[] xx = window.apply(Vectors.of(model.length, k -> byX[k] * byX[k]));
    double[] xy = window.apply(Vectors.of(model.length, k -> byX[k] * byY[k]));
    double[] yy = window.apply(Vectors.of(model.length, k -> byY[k] * byY[k]));
    // Slopes of rounding show no layers.
    double faint = Math.pow(1e-9 * own.typical(model) / finest, 2);
    alongX = new double[model.length];
    alongY = new double[model.length];
    for (int k = offset; k < offset + own.size(); k++) {
      double coherence = Math.hypot(xx[k] - yy[k], 2 * xy[k]) / (xx[k] + yy[k] + faint);
      double normal = Math.atan2(2 * xy[k], xx[k] - yy[k]) / 2;
      alongX[k] = -coherence * Math.sin(normal) * finest / dx;
      alongY[k] = coherence * Math.cos(normal) * finest / dy;
    }
  }

  /**
   * The k-th Chebyshev polynomial of one step shifts by k samples each way along a layer, so
   * Fejer's sum of them is the mean, in far fewer steps than diffusion takes.
   */
  double[] apply(double[] vector) {
    double[] sum = Vectors.of(vector.length, k -> vector[k] / (steps + 1));
    double[] before = null;
    double[] now = vector;
    for (int step = 1; step <= steps; step++) {
      double[] next = stepped(now);
      double weight = 2 * (1 - step / (steps + 1.0)) / (steps + 1);
      for (int k = 0; k < next.length; k++) {
        next[k] = before == null ? next[k] : 2 * next[k] - before[k];
        sum[k] += weight * next[k];
      }
      before = now;
      now = next;
    }
    return sum;
  }

  private double[] stepped(double[] values) {
    double[] next = values.clone();
    for (int i = 0; i + 1 < nx; i++) {
      for (int k = offset + i * ny; k + 1 < offset + (i + 1) * ny; k++) {
        double rising = (alongX[k] + alongY[k]) / 2;
        double falling = (alongX[k] - alongY[k]) / 2;
        double flow =
            (rising * (values[k + ny + 1] - values[k]) + falling * (values[k + ny] - values[k + 1]))
                / 2;
        next[k] += rising * flow;
        next[k + ny + 1] -= rising * flow;
        next[k + 1] += falling * flow;
        next[k + ny] -= falling * flow;
      }
    }
    return next;
  }
}
