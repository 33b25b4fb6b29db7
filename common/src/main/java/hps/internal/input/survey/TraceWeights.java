package hps.internal.input.survey;

import hps.internal.input.shape.PointList;
import java.util.stream.DoubleStream;

/** The value of {@code inversion.weights}, which multiplies the weights that come with the data. */
interface TraceWeights {
  /** For a case's live receivers, which are given by their indices and by their positions. */
  double[] of(int number, int[] receivers, PointList positions);

  /** By each variant's formula, or 1 where there is none. */
  static TraceWeights ofFormulas(SurveyCases cases) {
    return (number, receivers, positions) -> {
      WeightFormula formula = cases.setting(number).weights();
      return formula == null
          ? DoubleStream.generate(() -> 1).limit(receivers.length).toArray()
          : formula.at(positions, cases.source(number));
    };
  }
}
