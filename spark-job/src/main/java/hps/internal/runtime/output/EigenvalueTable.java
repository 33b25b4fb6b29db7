package hps.internal.runtime.output;

import hps.internal.numerics.dense.Matrix;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.numbers.complex.Complex;

/** The rows of {@code eigenvalues.csv}. */
public final class EigenvalueTable {
  private static final String NAME = "eigenvalues.csv";

  private EigenvalueTable() {}

  /** Gives a part its eigenvalues. An error that is NaN is left empty. */
  public static void put(ResultPart part, List<Complex> values, double[] errors) {
    part.tables()
        .put(
            NAME,
            Matrix.of(
                errors.length,
                3,
                (k, j) ->
                    j == 0 ? values.get(k).real() : j == 1 ? values.get(k).imag() : errors[k]));
  }

  /** From the tables of each case's part. */
  public static void write(List<Map<String, Matrix>> cases, ResultWriter results)
      throws IOException {
    StringBuilder text = new StringBuilder("case,index,re,im,error_estimate\n");
    for (int number = 0; number < cases.size(); number++) {
      Matrix rows = cases.get(number).get(NAME);
      for (int k = 0; k < rows.rows(); k++) {
        double[] row = rows.block(k, k + 1, 0, 3).data();
        String error = Double.isNaN(row[2]) ? "" : String.format(Locale.ROOT, "%.1e", row[2]);
        text.append(number + "," + k + "," + row[0] + "," + row[1] + "," + error + "\n");
      }
    }
    try (OutputStream file = results.create(NAME)) {
      file.write(text.toString().getBytes(StandardCharsets.US_ASCII));
    }
  }
}
