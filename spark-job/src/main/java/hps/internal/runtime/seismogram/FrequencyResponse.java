package hps.internal.runtime.seismogram;

import hps.internal.numerics.dense.Matrix;
import java.util.Map;

/**
 * What the cases of one operator gave at the receivers.
 *
 * @param values complex, with a row for each receiver and a column for each case
 * @param error their estimated relative error; NaN if the problem turned the estimate off
 */
public record FrequencyResponse(Matrix values, double error) {
  private static final String VALUES = "responses";
  private static final String ERROR = "error";

  /** As the tables of a result's part. */
  public Map<String, Matrix> tables() {
    return Map.of(VALUES, values, ERROR, Matrix.column(error));
  }

  public static FrequencyResponse of(Map<String, Matrix> tables) {
    return new FrequencyResponse(tables.get(VALUES), tables.get(ERROR).re(0));
  }
}
