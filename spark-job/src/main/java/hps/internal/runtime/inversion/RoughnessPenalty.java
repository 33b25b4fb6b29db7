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
        int ny = own.grid().y().count();
        double factor = 2 * weight / (own.size() * Math.pow(own.typical(start), 2));
        for (int k = 0; k < own.size(); k++) {
          for (int next :
              new int[] {(k + 1) % ny == 0 ? k : k + 1, k + ny < own.size() ? k + ny : k}) {
            double pull = factor * (change[own.offset() + k] - change[own.offset() + next]);
            result[own.offset() + k] += pull;
            result[own.offset() + next] -= pull;
          }
        }
      }
    }
    return result;
  }
}
