package hps.internal.input.survey;

import hps.internal.input.formula.KeyLocation;
import hps.internal.input.survey.GatherAssembler.Datum;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Data in memory, by case and then by index in {@code output.points}. */
@SuppressWarnings("ArrayRecordComponent") // Carries data; never compared.
record ArrayRecording(
    double[][] real,
    double @Nullable [][] imaginary,
    double @Nullable [][] weights,
    KeyLocation origin)
    implements Recording, Serializable {
  @Override
  public GatherAssembler read(SurveyCases cases) {
    int points = cases.study().output().points().size();
    if (points == 0) {
      throw origin.refuse("an array holds no positions; give the receivers as output.points");
    }
    requireShape("the data", real, cases, points);
    requireShape("the imaginary parts", imaginary, cases, points);
    requireShape("the weights", weights, cases, points);
    GatherAssembler gathers = new GatherAssembler(cases, origin, 0);
    for (int number = 0; number < real.length; number++) {
      for (int k = 0; k < points; k++) {
        int row = number;
        int column = k;
        gathers.add(
            number,
            k,
            new Datum(
                real[number][k],
                imaginary == null ? 0 : imaginary[number][k],
                weights == null ? 1 : weights[number][k]),
            fault -> origin.refuse("at [" + row + ", " + column + "]: " + fault));
      }
    }
    return gathers;
  }

  private void requireShape(
      String what, double @Nullable [][] array, SurveyCases cases, int points) {
    if (array == null) {
      return;
    }
    int length =
        Arrays.stream(array)
            .mapToInt(row -> row.length)
            .filter(own -> own != points)
            .findFirst()
            .orElse(points);
    if (array.length != cases.count() || length != points) {
      throw origin.refuse(
          "%s have the shape [%s, %s], but the problem has %s and %s output.points; give a row for each case, with a value for each point"
              .formatted(what, array.length, length, cases.describe(), points));
    }
  }
}
