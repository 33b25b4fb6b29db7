package hps.internal.input.survey;

import hps.internal.input.format.SegyTrace;
import hps.internal.input.formula.Formula;
import hps.internal.input.formula.KeyLocation;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.formula.Variable;
import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Takes a position in SEG-Y's headers to the problem's plane. In the formulas, x is the header's X,
 * y is the depth, and {@code northing} is the header's Y.
 *
 * @param names the other names that they mention
 */
public record StationFormulas(String x, String y, Map<String, Formula> names, KeyLocation origin)
    implements Serializable {
  public static final String NORTHING = "northing";

  /** Refuses formulas that no header could use. */
  public StationFormulas checked() {
    for (String text : List.of(x, y)) {
      Formula formula = parse(text, Formula.of(Variable.X));
      if (formula.isComplex()
          || Stream.of(Variable.NX, Variable.NY, Variable.S, Variable.T).anyMatch(formula::uses)) {
        throw origin.refuse("'" + formula + "' must be a real formula of x, y and northing");
      }
    }
    return this;
  }

  Vec at(SegyTrace.Station station) {
    SamplePoints point = SamplePoints.point(station.x(), station.depth());
    Formula northing = Formula.constant(station.y(), 0);
    return new Vec(
        parse(x, northing).at(point).re()[0] + 0.0, parse(y, northing).at(point).re()[0] + 0.0);
  }

  private Formula parse(String text, Formula northing) {
    Map<String, Formula> all = new HashMap<>(names);
    all.put(NORTHING, northing);
    return Formula.parse(text, all, origin);
  }
}
