package hps.api;

import hps.error.BadInputException;
import hps.internal.numerics.dense.Matrix;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Complex values with a row for each case of a problem and a column for each receiver. The arrays
 * are not copied.
 */
public final class SurveyData {
  private final double[][] real;
  private final double[][] imaginary;

  private SurveyData(double[][] real, double[][] imaginary) {
    this.real = real;
    this.imaginary = imaginary;
  }

  /** From the real and the imaginary parts. */
  public static SurveyData of(double[][] real, double[][] imaginary) {
    return new SurveyData(real, imaginary);
  }

  /** From a matrix with a column for each case. */
  static SurveyData of(Matrix columns) {
    double[][] real = new double[columns.cols()][];
    double[][] imaginary = new double[columns.cols()][];
    for (int k = 0; k < real.length; k++) {
      Matrix own = columns.columnRange(k, k + 1).widened(true);
      real[k] = own.part(0);
      imaginary[k] = own.part(1);
    }
    return new SurveyData(real, imaginary);
  }

  /** The real parts. */
  public double[][] real() {
    return real;
  }

  /** The imaginary parts. */
  public double[][] imaginary() {
    return imaginary;
  }

  /** With a column for each case; refuses another shape, and values that are not finite. */
  Matrix toColumns(int cases, int receivers) {
    if (Stream.of(real, imaginary)
        .anyMatch(
            part ->
                part.length != cases
                    || Arrays.stream(part).anyMatch(row -> row.length != receivers))) {
      throw new BadInputException(
          "the data must have a row for each of the %s cases, and a column for each of the %s receivers"
              .formatted(cases, receivers));
    }
    Matrix columns = Matrix.zeros(receivers, cases, true);
    for (int k = 0; k < columns.size(); k++) {
      columns.set(k, real[k / receivers][k % receivers], imaginary[k / receivers][k % receivers]);
    }
    if (!Double.isFinite(columns.maxAbs())) {
      throw new BadInputException(
          "the data have a value that is not finite; give 0 for a trace that should not count");
    }
    return columns;
  }
}
