package hps.internal.runtime.seismogram;

import hps.internal.input.model.SeismogramPlan;
import hps.internal.input.model.StudyVariant;
import hps.internal.numerics.dense.Matrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Holds the responses at all frequencies, and makes one gather's traces at a time from them. */
public final class ShotGathers {
  /** The share of the driver's memory that the responses and one gather may fill. */
  private static final double MEMORY_SHARE = 0.25;

  private final SeismogramPlan plan;
  private final Matrix synthesis;

  /** For each gather, a row for each frequency and a column for each receiver. */
  private final List<Matrix> responses = new ArrayList<>();

  private final double[][] errors;

  /** For each variant of the shots, its first gather; and the number of gathers. */
  private final int[] firstGathers;

  /** Refuses more values than the driver can hold. */
  public ShotGathers(SeismogramPlan plan) {
    this.plan = plan;
    int frequencies = plan.synthesis().count();
    int receivers = plan.receivers().size();
    // A run that writes files holds the responses twice.
    double bytes =
        32.0 * frequencies * receivers * plan.shots().cases()
            + 8.0 * plan.samples() * (2.0 * frequencies + receivers);
    double most = Math.min(16e9, MEMORY_SHARE * (double) Runtime.getRuntime().maxMemory());
    if (bytes > most) {
      throw plan.request()
          .origin()
          .refuse(
              String.format(
                  Locale.ROOT,
                  "%,d frequencies of these traces take %,.0f MB, and the driver can spare %,.0f; take fewer sources or receivers at a time, or raise spark.driver.memory",
                  frequencies,
                  bytes / 1e6,
                  most / 1e6));
    }
    synthesis = plan.synthesis().matrix(plan.times());
    List<StudyVariant> variants = plan.shots().variants();
    firstGathers = new int[variants.size() + 1];
    for (int k = 0; k < variants.size(); k++) {
      firstGathers[k + 1] = firstGathers[k] + variants.get(k).cases();
    }
    errors = new double[count()][frequencies];
    for (int k = 0; k < count(); k++) {
      responses.add(Matrix.zeros(frequencies, receivers, true));
    }
  }

  public SeismogramPlan plan() {
    return plan;
  }

  public int count() {
    return firstGathers[firstGathers.length - 1];
  }

  /** Takes the responses of the sweep's cases with these ascending numbers. */
  public synchronized void put(List<Integer> cases, FrequencyResponse response) {
    int frequencies = plan.synthesis().count();
    Matrix values = response.values();
    int variant = 0;
    for (int k = 0; k < cases.size(); k++) {
      while (cases.get(k) >= firstGathers[variant + 1] * frequencies) {
        variant++;
      }
      int shots = firstGathers[variant + 1] - firstGathers[variant];
      int within = cases.get(k) - firstGathers[variant] * frequencies;
      int gather = firstGathers[variant] + within % shots;
      responses
          .get(gather)
          .add(within / shots, 0, values.columnRange(k, k + 1).reshaped(1, values.rows()));
      errors[gather][within / shots] = response.error();
    }
  }

  /** With a column of samples for each receiver. */
  public Matrix traces(int gather) {
    return traces(gather, synthesis);
  }

  /** At the times of some matrix of the synthesis. */
  Matrix traces(int gather, Matrix atTimes) {
    Matrix own = responses.get(gather);
    return atTimes.times(new Matrix(2 * own.rows(), own.cols(), false, own.data()));
  }

  /** At one frequency, with a column for each receiver. */
  Matrix response(int gather, int frequency) {
    return responses.get(gather).rowRange(frequency, frequency + 1);
  }

  /** The estimated relative error of that response; NaN if unknown. */
  double error(int gather, int frequency) {
    return errors[gather][frequency];
  }
}
