package hps.internal.runtime.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.apache.commons.numbers.complex.Complex;

/** The rows of {@code eigenvalues.csv}. */
public final class EigenvalueTable {
  public static final String NAME = "eigenvalues.csv";

  private final StringBuilder text = new StringBuilder("case,index,re,im,error_estimate\n");
  private int cases;

  /** Adds the next case. An error that is NaN is left empty. */
  public void add(List<Complex> values, double[] errors) {
    for (int k = 0; k < values.size(); k++) {
      String error = Double.isNaN(errors[k]) ? "" : String.format(Locale.ROOT, "%.1e", errors[k]);
      text.append(
          cases
              + ","
              + k
              + ","
              + values.get(k).real()
              + ","
              + values.get(k).imag()
              + ","
              + error
              + "\n");
    }
    cases++;
  }

  public void write(ResultWriter results) throws IOException {
    try (OutputStream file = results.create(NAME)) {
      file.write(text.toString().getBytes(StandardCharsets.US_ASCII));
    }
  }
}
