package hps.internal.input.survey;

import hps.internal.input.format.SegyTrace;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Variable;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Takes a position in SEG-Y's headers to the problem's. In the formulas, x is the header's X,
 * {@code northing} its Y, and the last coordinate the depth. In space y is its Y too.
 *
 * @param texts one for each axis
 * @param names the other names that they mention
 */
public record StationFormulas(List<String> texts, Map<String, Formula> names, KeyLocation origin)
    implements Serializable {
  public static final String NORTHING = "northing";

  /** Refuses formulas that no header could use. */
  public StationFormulas checked() {
    for (String text : texts) {
      Formula formula = parse(text, Formula.of(Variable.X));
      if (formula.isComplex()
          || Stream.of(Variable.NX, Variable.NY, Variable.NZ, Variable.S, Variable.T)
              .anyMatch(formula::uses)) {
        throw origin.refuse(
            "'"
                + formula
                + "' must be a real formula of "
                + (texts.size() == 2 ? "x, y" : "x, y, z")
                + " and northing");
      }
    }
    return this;
  }

  /** The position without formulas. */
  static SurveyPoint plain(SegyTrace.Station station, int dimension) {
    return SurveyPoint.of(
        dimension,
        axis -> axis == 0 ? station.x() : axis == dimension - 1 ? station.depth() : station.y());
  }

  SurveyPoint at(SegyTrace.Station station) {
    int dimension = texts.size();
    SamplePoints point =
        SamplePoints.of(SurveyPoint.listOf(dimension, List.of(plain(station, dimension))));
    Formula northing = Formula.constant(station.y(), 0);
    return SurveyPoint.of(dimension, axis -> parse(texts.get(axis), northing).at(point).re()[0]);
  }

  private Formula parse(String text, Formula northing) {
    Map<String, Formula> all = new HashMap<>(names);
    all.put(NORTHING, northing);
    if (texts.size() == 3) {
      all.put("z", Formula.of(Variable.Z));
    }
    return Formula.parse(text, all, origin);
  }
}
