package hps.internal.runtime.inversion;

import hps.internal.input.survey.Unknown;
import java.util.List;

/**
 * The mean square of the differences between neighbouring samples of each grid's change from its
 * start. Each grid counts in units of its own size, so that the weight has none.
 */
@SuppressWarnings("ArrayRecordComponent")
record RoughnessPenalty(List<Unknown> unknowns, double[] start, double weight) {
  /** Its gradient. */
  double[] slope(double[] model) {
    return times(Vectors.of(model.length, k -> model[k] - start[k]));
  }

  double value(double[] model, double[] slope) {
    return Vectors.dot(slope, Vectors.of(model.length, k -> model[k] - start[k])) / 2;
  }

  /** Its Hessian times a vector. */
  double[] times(double[] change) {
    double[] result = new double[change.length];
    for (Unknown own : unknowns) {
      if (own.grid() != null && weight > 0) {
        int size = own.size();
        double factor = 2 * weight / (size * Math.pow(own.typical(start), 2));
        for (int axis = 0; axis < own.grid().dimension(); axis++) {
          int step = own.stride(axis);
          int run = own.stride(axis - 1);
          for (int first = own.offset(); first < own.offset() + size; first += run) {
            for (int k = first; k + step < first + run; k++) {
              double pull = factor * (change[k] - change[k + step]);
              result[k] += pull;
              result[k + step] -= pull;
            }
          }
        }
      }
    }
    return result;
  }
}
