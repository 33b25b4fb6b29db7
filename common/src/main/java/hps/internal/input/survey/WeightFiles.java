package hps.internal.input.survey;

import hps.internal.input.format.DataFormat;
import hps.internal.input.format.NpyArray;
import hps.internal.input.shape.PointList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Weights in a NumPy array, or in a table with the coordinates, weight and perhaps case. */
final class WeightFiles {
  private WeightFiles() {}

  static TraceWeights read(SurveyFile file, SurveyCases cases, double reach) {
    return DataFormat.of(file.access(), file.location(), file.origin()) == DataFormat.NUMPY
        ? ofArray(file, cases)
        : ofTable(file, cases, reach);
  }

  /** The rows repeat if there is one for each source, or only one. */
  private static TraceWeights ofArray(SurveyFile file, SurveyCases cases) {
    NpyArray array = NpyArray.read(file.access(), file.location(), file.origin());
    int points = cases.study().output().points().size();
    if (points == 0) {
      throw file.refuse(
          "is an array, which holds no positions. Give the receivers as output.points, or the weights as a table.");
    }
    int shots = cases.variant(0).cases();
    boolean repeats =
        array.shape().equals(List.of(points))
            || array.shape().equals(List.of(1, points))
            || (array.shape().equals(List.of(shots, points))
                && cases.study().variants().stream().allMatch(own -> own.cases() == shots));
    if (!repeats && !cases.isShapeOfAll(array.shape(), List.of(points))) {
      throw file.refuse(
          "has the shape %s, but the problem has %s and %s output.points. Give a row of weights for each case, for each source, or for all."
              .formatted(array.shape(), cases.describe(), points));
    }
    if (array.imaginary() != null) {
      throw file.refuse("holds complex numbers. Save real weights.");
    }
    int rows = array.real().length / points;
    return (number, receivers, positions) ->
        checked(file, number, positions, k -> array.real()[number % rows * points + receivers[k]]);
  }

  private static TraceWeights ofTable(SurveyFile file, SurveyCases cases, double reach) {
    CaseTable table = new CaseTable(file, cases, List.of("weight"), List.of("case"));
    PointIndex points = new PointIndex(PointList.EMPTY, reach);
    Map<SurveyPoint, Integer> numbers = new HashMap<>();
    Map<List<Integer>, Double> weights = new HashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      List<Integer> trace =
          List.of(
              table.has("case") ? table.caseOf(row) : 0,
              numbers.computeIfAbsent(table.position(row), points::add));
      if (weights.put(trace, table.get("weight", row)) != null) {
        throw table
            .place(row)
            .refuse("this trace has a weight already. Keep one row, or add a column case.");
      }
    }
    return (number, receivers, positions) ->
        checked(
            file,
            number,
            positions,
            k ->
                points.nearest(SurveyPoint.of(positions, k), reach).stream()
                    .map(
                        point ->
                            weights.getOrDefault(
                                List.of(table.has("case") ? number : 0, point), Double.NaN))
                    .findFirst()
                    .orElse(Double.NaN));
  }

  private static double[] checked(
      SurveyFile file, int number, PointList positions, IntToDoubleFunction weight) {
    double[] weights = IntStream.range(0, positions.size()).mapToDouble(weight).toArray();
    for (int k = 0; k < weights.length; k++) {
      if (!(weights[k] >= 0) || Double.isInfinite(weights[k])) {
        throw file.refuse(
            "has %s for the receiver %s in case %s. Give each live trace a finite weight that is not negative."
                .formatted(
                    Double.isNaN(weights[k]) ? "no weight" : "the weight " + weights[k],
                    SurveyPoint.of(positions, k),
                    number));
      }
    }
    return weights;
  }
}
